package org.costate.mesh;

import java.io.Serializable;

/**
 * The cell across each facet.
 *
 * @param across {@code sides} entries for each cell
 */
public record Adjacency(int sides, int[] across) implements Serializable {
    /** Across an exterior facet, and across the fourth side of a triangle among quadrilaterals. */
    public static final int NONE = -1;

    public int neighbour(int cell, int side) {
        return across[cell * sides + side];
    }
}
