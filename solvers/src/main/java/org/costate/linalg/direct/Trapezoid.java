package org.costate.linalg.direct;

/**
 * The first columns of a unit lower triangular matrix: one front's part of L or of Uᵀ. They are packed in panels of four
 * and then singly, each panel as its triangle by columns and then the rectangle below that.
 */
final class Trapezoid {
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

    int order() {
        return order;
    }

    /** Takes the columns below the diagonal of a factored front. */
    void copyColumns(double[] front) {
        int at = firstValue;
        for (int k = 0, end; k < pivots; k = end) {
            end = k + 4 <= pivots ? k + 4 : k + 1;
            for (int j = k; j < end; j++) {
                for (int i = j + 1; i < end; i++) {
                    values[at++] = front[j * order + i];
                }
            }
            for (int j = k; j < end; j++, at += order - end) {
                System.arraycopy(front, j * order + end, values, at, order - end);
            }
        }
    }

    /** Takes the rows right of the diagonal of a factored front, each divided by its pivot. */
    void copyRows(double[] front, double[] inversePivots) {
        int at = firstValue;
        int k = 0;
        for (; k + 4 <= pivots; k += 4) {
            for (int i = k; i < k + 4; i++) {
                for (int j = i + 1; j < k + 4; j++) {
                    values[at++] = front[j * order + i] * inversePivots[firstPivot + i];
                }
            }
            copyFourRows(front, k, inversePivots, at);
            at += 4 * (order - k - 4);
        }
        for (; k < pivots; k++) {
            for (int j = k + 1; j < order; j++) {
                values[at++] = front[j * order + k] * inversePivots[firstPivot + k];
            }
        }
    }

    private void copyFourRows(double[] front, int k, double[] inversePivots, int at) {
        double f0 = inversePivots[firstPivot + k];
        double f1 = inversePivots[firstPivot + k + 1];
        double f2 = inversePivots[firstPivot + k + 2];
        double f3 = inversePivots[firstPivot + k + 3];
        int length = order - k - 4;
        for (int j = 0, from = (k + 4) * order + k; j < length; j++, from += order) {
            values[at + j] = front[from] * f0;
            values[at + length + j] = front[from + 1] * f1;
            values[at + 2 * length + j] = front[from + 2] * f2;
            values[at + 3 * length + j] = front[from + 3] * f3;
        }
    }

    /** Eliminates the pivots from a right-hand side, and writes their entries of the result. */
    void forward(FrontKernels kernels, double[] right, double[] reduced, double[] work) {
        for (int i = 0; i < order; i++) {
            work[i] = right[slots[firstSlot + i]];
        }
        forward(kernels, work);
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
        backward(kernels, work);
        for (int i = 0; i < pivots; i++) {
            solution[slots[firstSlot + i]] = work[i];
        }
    }

    private void forward(FrontKernels kernels, double[] x) {
        double[] a = values;
        int at = firstValue;
        int k = 0;
        for (; k + 4 <= pivots; k += 4) {
            int below = order - k - 4;
            x[k + 1] -= a[at] * x[k];
            x[k + 2] -= a[at + 1] * x[k] + a[at + 3] * x[k + 1];
            x[k + 3] -= a[at + 2] * x[k] + a[at + 4] * x[k + 1] + a[at + 5] * x[k + 2];
            kernels.subtractFour(a, at + 6, below, below, x, k, k + 4);
            at += 6 + 4 * below;
        }
        for (; k < pivots; k++) {
            int below = order - k - 1;
            kernels.subtractMultiple(a, at, below, x[k], x, k + 1);
            at += below;
        }
    }

    private void backward(FrontKernels kernels, double[] x) {
        double[] a = values;
        int at = firstValue + (int) entries(pivots, order);
        int k = pivots;
        while (k % 4 != 0) {
            int below = order - k--;
            at -= below;
            x[k] -= kernels.dot(a, at, below, x, k + 1);
        }
        for (k -= 4; k >= 0; k -= 4) {
            int below = order - k - 4;
            at -= 6 + 4 * below;
            kernels.subtractFourTransposed(a, at + 6, below, below, x, k, k + 4);
            x[k + 2] -= a[at + 5] * x[k + 3];
            x[k + 1] -= a[at + 3] * x[k + 2] + a[at + 4] * x[k + 3];
            x[k] -= a[at] * x[k + 1] + a[at + 1] * x[k + 2] + a[at + 2] * x[k + 3];
        }
    }
}
