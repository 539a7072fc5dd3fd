package org.costate.mesh;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A whole unrefined mesh, as the driver holds it.
 *
 * @param cells positively oriented, and of degree 2 only if some are curved
 * @param boundaries a facet inside the domain appears once, as a side of one of its two cells
 * @param curves the groups of edges in 3D. An edge appears once, as a {@link CellNode} of the first cell that has it
 * @param points the groups of vertices in 2D and 3D, likewise
 */
public record Mesh(Cells cells, Adjacency adjacency, Groups regions, Groups boundaries, Groups curves, Groups points)
        implements Serializable {
    /** A mesh without groups of edges or vertices. */
    public Mesh(Cells cells, Adjacency adjacency, Groups regions, Groups boundaries) {
        this(cells, adjacency, regions, boundaries, Groups.NONE, Groups.NONE);
    }

    public int dimension() {
        return cells.dimension();
    }

    public int cellCount() {
        return cells.count();
    }

    public boolean curved() {
        return cells.degree() == 2;
    }

    /** The corners of cells, without the other nodes of a curved mesh. */
    public int vertexCount() {
        BitSet vertices = new BitSet();
        for (int cell = 0; cell < cells.count(); cell++) {
            for (int k = 0; k < cells.type(cell).vertexCount(); k++) {
                vertices.set(cells.node(cell, k));
            }
        }
        return vertices.cardinality();
    }

    /** The length, area or volume, with curvature. */
    public double volume() {
        return IntStream.range(0, cells.count())
                .mapToDouble(new Jacobians(cells)::volume)
                .sum();
    }

    /** The {@link Facet}s that have only one cell, in ascending order. */
    public int[] exterior() {
        IntStream.Builder facets = IntStream.builder();
        for (int cell = 0; cell < cells.count(); cell++) {
            for (int side = 0; side < cells.type(cell).facetCount(); side++) {
                if (adjacency.neighbour(cell, side) == Adjacency.NONE) {
                    facets.add(Facet.of(cell, side));
                }
            }
        }
        return facets.build().toArray();
    }
}
