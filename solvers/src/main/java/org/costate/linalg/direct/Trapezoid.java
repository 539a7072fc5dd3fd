package org.costate.linalg.direct;

/**
 * The first columns of a unit lower triangular matrix: one front's part of L or of Uᵀ. They are packed in panels of four,
 * each as its triangle by columns and then its blocks of four rows by columns. Zeros fill up the last panel and the last
 * block, since most fronts are so small that loops over the remainders would cost more than all the rest.
 */
final class Trapezoid {
    private static final double[] ONES = {1, 1, 1, 1};

    private final double[] values;
    private final int firstValue;
    private final int[] slots;
    private final int firstSlot;
    private final int order;
    private final int firstPivot;
    private final int pivots;

    /** @param firstPivot how many pivots this rank's earlier fronts have */
    Trapezoid(double[] values, int firstValue, int[] slots, int firstSlot, int order, int firstPivot, int pivots) {
        this.values = values;
        this.firstValue = firstValue;
        this.slots = slots;
        this.firstSlot = firstSlot;
        this.order = order;
        this.firstPivot = firstPivot;
        this.pivots = pivots;
    }

    static long entries(long pivots, long order) {
        return pivots * order - pivots * (pivots + 1) / 2;
    }

    /** The numbers that it stores, with the zeros. */
    static long stored(long pivots, long order) {
        long panels = (pivots + 3) / 4;
        return panels * (6 + 16 * ((order + 3) / 4)) - 8 * panels * (panels + 1);
    }

    /** The length of a work vector for it. */
    int paddedOrder() {
        return (order + 3) & -4;
    }

    /** Takes the columns below the diagonal of a factored front. */
    void copyColumns(double[] front) {
        for (int k = 0; k < pivots; k += 4) {
            copyPanel(k, front, 1, order, ONES, 0);
        }
    }

    /** Takes the rows right of the diagonal of a factored front, each divided by its pivot. */
    void copyRows(double[] front, double[] inversePivots) {
        for (int k = 0; k < pivots; k += 4) {
            copyPanel(k, front, order, 1, inversePivots, firstPivot + k);
        }
    }

    /** The panel that starts at column k. Entry (i, j) is at {@code i * down + j * across} in the front. */
    private void copyPanel(int k, double[] front, int down, int across, double[] factors, int firstFactor) {
        int at = firstValue + (int) stored(k, order);
        int width = Math.min(4, pivots - k);
        for (int j = 0; j < 4; j++) {
            for (int i = j + 1; i < 4; i++, at++) {
                if (j < width && k + i < order) {
                    values[at] = front[(k + i) * down + (k + j) * across] * factors[firstFactor + j];
                }
            }
        }
        // A column that is missing is read as the first, and multiplied by zero.
        int second = width > 1 ? across : 0;
        int third = width > 2 ? 2 * across : 0;
        int fourth = width > 3 ? 3 * across : 0;
        double f0 = factors[firstFactor];
        double f1 = width > 1 ? factors[firstFactor + 1] : 0;
        double f2 = width > 2 ? factors[firstFactor + 2] : 0;
        double f3 = width > 3 ? factors[firstFactor + 3] : 0;
        for (int i = 0, from = (k + 4) * down + k * across; i < order - k - 4; i++, from += down) {
            int to = at + 4 * (i & -4) + (i & 3);
            values[to] = front[from] * f0;
            values[to + 4] = front[from + second] * f1;
            values[to + 8] = front[from + third] * f2;
            values[to + 12] = front[from + fourth] * f3;
        }
    }

    /** Eliminates the pivots from a right-hand side, and writes their entries of the result. */
    void forward(FrontKernels kernels, double[] right, double[] reduced, double[] work) {
        for (int i = 0; i < order; i++) {
            work[i] = right[slots[firstSlot + i]];
        }
        kernels.forward(values, firstValue, pivots, paddedOrder(), work);
        System.arraycopy(work, 0, reduced, firstPivot, pivots);
        for (int i = pivots; i < order; i++) {
            right[slots[firstSlot + i]] = work[i];
        }
    }

    /** Finds the pivots' unknowns with the transpose, once those of the border are known. */
    void backward(FrontKernels kernels, double[] reduced, double[] solution, double[] work) {
        System.arraycopy(reduced, firstPivot, work, 0, pivots);
        for (int i = pivots; i < order; i++) {
            work[i] = solution[slots[firstSlot + i]];
        }
        for (int i = order; i < paddedOrder(); i++) {
            work[i] = 0;
        }
        kernels.backward(values, firstValue + (int) stored(pivots, order), pivots, paddedOrder(), work);
        for (int i = 0; i < pivots; i++) {
            solution[slots[firstSlot + i]] = work[i];
        }
    }
}
