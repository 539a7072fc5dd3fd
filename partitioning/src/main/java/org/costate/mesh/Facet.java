package org.costate.mesh;

/** A facet packed into an int, as a cell and one of its sides. Sorting such ints sorts by cell. */
public final class Facet {
    private static final int SIDE_BITS = 3;

    private Facet() {}

    public static int of(int cell, int side) {
        return cell << SIDE_BITS | side;
    }

    public static int cell(int facet) {
        return facet >> SIDE_BITS;
    }

    /** The number of the facet within its cell's {@link CellType}. */
    public static int side(int facet) {
        return facet & ((1 << SIDE_BITS) - 1);
    }
}
