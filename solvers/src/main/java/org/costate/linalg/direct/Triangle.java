package org.costate.linalg.direct;

import java.util.ArrayList;
import java.util.List;

/**
 * One rank's part of L or of Uᵀ, as a trapezoid for each front. Small ones lie one after another in shared arrays, because a
 * solve that jumps from array to array waits on memory most of its time.
 */
final class Triangle {
    /** Of a shared array. A sixteenth of it is the most that one trapezoid takes, and so the most that is wasted. */
    private static final int CHUNK = 1 << 18;

    private final List<Trapezoid> trapezoids = new ArrayList<>();
    private final int chunk;
    private double[] values = {};
    private int usedValues;
    private int[] slots = {};
    private int usedSlots;
    private int pivots;

    Triangle(long expectedEntries) {
        chunk = (int) Math.min(expectedEntries, CHUNK);
    }

    /** Makes room for the next front, whose rows have these slots. */
    Trapezoid append(int[] rows, int count) {
        if (rows.length > slots.length - usedSlots) {
            slots = new int[Math.max(rows.length, chunk / 4)];
            usedSlots = 0;
        }
        System.arraycopy(rows, 0, slots, usedSlots, rows.length);
        int entries = (int) Trapezoid.stored(count, rows.length);
        boolean shares = entries <= chunk / 16;
        if (shares && entries > values.length - usedValues) {
            values = new double[chunk];
            usedValues = 0;
        }
        Trapezoid trapezoid = new Trapezoid(
                shares ? values : new double[entries],
                shares ? usedValues : 0,
                slots,
                usedSlots,
                rows.length,
                pivots,
                count);
        trapezoids.add(trapezoid);
        usedValues += shares ? entries : 0;
        usedSlots += rows.length;
        pivots += count;
        return trapezoid;
    }

    int fronts() {
        return trapezoids.size();
    }

    int pivots() {
        return pivots;
    }

    int largestOrder() {
        return trapezoids.stream().mapToInt(Trapezoid::paddedOrder).max().orElse(0);
    }

    /** Forward substitution in a range of fronts, from a vector of slots to one in the order of the pivots. */
    void forward(int from, int to, FrontKernels kernels, double[] right, double[] reduced, double[] work) {
        for (int front = from; front < to; front++) {
            trapezoids.get(front).forward(kernels, right, reduced, work);
        }
    }

    /** Back substitution with the transpose, from a vector in the order of the pivots to one of slots. */
    void backward(int from, int to, FrontKernels kernels, double[] reduced, double[] solution, double[] work) {
        for (int front = to - 1; front >= from; front--) {
            trapezoids.get(front).backward(kernels, reduced, solution, work);
        }
    }
}
