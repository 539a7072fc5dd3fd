package org.costate.mesh;

import java.io.Serializable;
import java.util.BitSet;

/**
 * The cell across each facet.
 *
 * @param across {@code sides} entries for each cell
 */
public record Adjacency(int sides, int[] across) implements Serializable {
    /** Across an exterior facet, and across the sides that a cell lacks in a mesh of several types. */
    public static final int NONE = -1;

    public int neighbour(int cell, int side) {
        return across[cell * sides + side];
    }

    /** The number of connected sets of cells. */
    public int pieceCount() {
        int[] queue = new int[across.length / sides];
        BitSet reached = new BitSet(queue.length);
        int pieces = 0;
        for (int head = 0, tail = 0, seed = 0; head < queue.length; head++) {
            if (head == tail) {
                seed = reached.nextClearBit(seed);
                reached.set(seed);
                queue[tail++] = seed;
                pieces++;
            }
            for (int side = 0; side < sides; side++) {
                int next = neighbour(queue[head], side);
                if (next != NONE && !reached.get(next)) {
                    reached.set(next);
                    queue[tail++] = next;
                }
            }
        }
        return pieces;
    }
}
