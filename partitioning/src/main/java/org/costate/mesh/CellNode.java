package org.costate.mesh;

/**
 * A vertex or an edge packed into an int, as a cell and its node of degree 2 that lies there. The int is not negative
 * for any of {@link Limits#MOST_CELLS} cells, so sorting such ints sorts by cell.
 */
public final class CellNode {
    private static final int NODE_BITS = 5;

    private CellNode() {}

    public static int of(int cell, int k) {
        return cell << NODE_BITS | k;
    }

    public static int cell(int packed) {
        return packed >> NODE_BITS;
    }

    /** The node's number within its {@link CellType}, whose {@link CellType#span} gives its vertices. */
    public static int node(int packed) {
        return packed & ((1 << NODE_BITS) - 1);
    }
}
