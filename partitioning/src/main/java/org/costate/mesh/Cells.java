package org.costate.mesh;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;

/**
 * A table of cells with the coordinates of their nodes.
 *
 * @param degree 1 if the table holds vertices only, 2 if it holds all the nodes of each {@link CellType}
 * @param types the ordinal of each cell's type
 * @param nodes {@link #stride} entries for each cell; a cell with fewer nodes than others leaves the last ones unused
 * @param coordinates {@code dimension} entries for each node
 */
public record Cells(int dimension, int degree, byte[] types, int stride, int[] nodes, double[] coordinates)
        implements Serializable {
    private static final CellType[] TYPES = CellType.values();

    public int count() {
        return types.length;
    }

    public int nodeCount() {
        return coordinates.length / dimension;
    }

    public CellType type(int cell) {
        return TYPES[types[cell]];
    }

    public int node(int cell, int k) {
        return nodes[cell * stride + k];
    }

    public double coordinate(int node, int axis) {
        return coordinates[node * dimension + axis];
    }

    /** The types that occur. */
    public Set<CellType> distinctTypes() {
        Set<CellType> found = EnumSet.noneOf(CellType.class);
        for (int cell = 0; cell < types.length; cell++) {
            if (cell == 0 || types[cell] != types[cell - 1]) {
                found.add(TYPES[types[cell]]);
            }
        }
        return found;
    }

    /** Which of a cell's vertices a node is, or -1. */
    public int vertexIndex(int cell, int node) {
        for (int k = type(cell).vertexCount() - 1; k >= 0; k--) {
            if (node(cell, k) == node) {
                return k;
            }
        }
        return -1;
    }

    /** The stride of a table that holds cells of these types. */
    public static int stride(Set<CellType> types, int degree) {
        return types.stream().mapToInt(type -> type.nodeCount(degree)).max().orElse(0);
    }
}
