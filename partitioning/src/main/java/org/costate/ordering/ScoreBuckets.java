package org.costate.ordering;

import java.util.Arrays;

/** Vertices by ascending score, to within 2%. Of equal scores the newest comes first. */
final class ScoreBuckets {
    /** Leaves a float's exponent and six bits of its mantissa. */
    private static final int SHIFT = 17;

    private static final int ONE = Float.floatToRawIntBits(1) >> SHIFT;

    private final int[] heads;
    private final int[] next;
    /** The vertex before each, or the complement of its bucket if it is the first. */
    private final int[] previous;

    private int lowest;

    ScoreBuckets(int vertices, float highestScore) {
        heads = new int[bucket(highestScore) + 1];
        next = new int[vertices];
        previous = new int[vertices];
        Arrays.fill(heads, -1);
    }

    private static int bucket(float score) {
        return (Float.floatToRawIntBits(1 + score) >> SHIFT) - ONE;
    }

    void add(int vertex, float score) {
        int bucket = Math.min(bucket(score), heads.length - 1);
        next[vertex] = heads[bucket];
        previous[vertex] = ~bucket;
        if (heads[bucket] >= 0) {
            previous[heads[bucket]] = vertex;
        }
        heads[bucket] = vertex;
        lowest = Math.min(lowest, bucket);
    }

    void remove(int vertex) {
        if (next[vertex] >= 0) {
            previous[next[vertex]] = previous[vertex];
        }
        if (previous[vertex] >= 0) {
            next[previous[vertex]] = next[vertex];
        } else {
            heads[~previous[vertex]] = next[vertex];
        }
    }

    /** Removes a vertex of the lowest score. There must be one. */
    int pop() {
        while (heads[lowest] < 0) {
            lowest++;
        }
        int vertex = heads[lowest];
        remove(vertex);
        return vertex;
    }
}
