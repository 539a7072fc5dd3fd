package org.costate.linalg.direct;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** The Schur complements that wait for their parents' fronts. */
final class ComplementStack {
    /**
     * A square matrix by columns, from an offset in an array. Its first rows and columns are those that were delayed, and
     * the others are the border as planned.
     */
    record Complement(int[] rows, int[] columns, int delayed, double[] values, int offset) {
        int order() {
            return rows.length;
        }
    }

    /** Small complements share one array, which stays in the cache. A larger one is worth an allocation of its own. */
    private static final int SHARED_ENTRIES = 1 << 24;

    private final Deque<Complement> waiting = new ArrayDeque<>();
    private final double[] shared;
    private int used;

    ComplementStack(long expectedEntries) {
        shared = new double[sharedEntries(expectedEntries)];
    }

    static int sharedEntries(long expectedEntries) {
        return (int) Math.min(expectedEntries, SHARED_ENTRIES);
    }

    /** Copies what a front's pivots leave of it. */
    void push(double[] front, int[] rows, int[] columns, int pivots, int delayed) {
        int order = rows.length;
        int size = order - pivots;
        boolean fits = size * size <= shared.length - used;
        double[] values = fits ? shared : new double[size * size];
        int offset = fits ? used : 0;
        used += fits ? size * size : 0;
        for (int j = 0; j < size; j++) {
            System.arraycopy(front, (pivots + j) * order + pivots, values, offset + j * size, size);
        }
        waiting.push(new Complement(
                Arrays.copyOfRange(rows, pivots, order),
                Arrays.copyOfRange(columns, pivots, order),
                delayed,
                values,
                offset));
    }

    /** Removes the latest ones. Their values last until the next push. */
    List<Complement> pop(int count) {
        List<Complement> popped = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            Complement complement = waiting.pop();
            used = complement.values() == shared ? complement.offset() : used;
            popped.add(complement);
        }
        return popped;
    }
}
