package org.costate.part;

import org.costate.mesh.Limits;

/**
 * The global id of a node: the first unrefined cell that contains it, then its reference coordinates in that cell as
 * fixed-point numbers. Neither depends on the partitioning, the degree or the level of refinement.
 */
final class NodeId {
    /** Leaves 27 bits for the cell, one more than {@link Limits#MOST_CELLS} needs. */
    private static final int POSITION_BITS = 36;

    private NodeId() {}

    /** One bit of a coordinate holds the value 1, and one the midpoints of the finest cells. */
    static int mostRefinements(int dimension) {
        return POSITION_BITS / dimension - 2;
    }

    static long of(int cellId, double[] point) {
        int bits = POSITION_BITS / point.length;
        long id = cellId;
        for (double coordinate : point) {
            id = id << bits | (long) (coordinate * (1L << (bits - 1)));
        }
        return id;
    }
}
