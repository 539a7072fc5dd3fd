package org.costate.linalg.direct;

/**
 * The first columns of a unit lower triangular matrix: one front's part of L or of Uᵀ. They are packed in panels of four
 * and then singly, each panel as its triangle by columns and then the rectangle below that.
 */
final class Trapezoid {
    private final int[] slots;
    private final int pivots;
    private final double[] values;

    private Trapezoid(int[] slots, int pivots) {
        this.slots = slots;
        this.pivots = pivots;
        values = new double[(int) entries(pivots, slots.length)];
    }

    static long entries(long pivots, long order) {
        return pivots * order - pivots * (pivots + 1) / 2;
    }

    /** The columns below the diagonal of a factored front. */
    static Trapezoid lower(double[] front, int[] rows, int pivots) {
        Trapezoid lower = new Trapezoid(rows, pivots);
        int order = rows.length;
        int at = 0;
        for (int k = 0, end; k < pivots; k = end) {
            end = k + 4 <= pivots ? k + 4 : k + 1;
            for (int j = k; j < end; j++) {
                for (int i = j + 1; i < end; i++) {
                    lower.values[at++] = front[j * order + i];
                }
            }
            for (int j = k; j < end; j++, at += order - end) {
                System.arraycopy(front, j * order + end, lower.values, at, order - end);
            }
        }
        return lower;
    }

    /** The rows right of the diagonal of a factored front, each divided by its pivot. */
    static Trapezoid upper(double[] front, int[] columns, double[] inversePivots) {
        int pivots = inversePivots.length;
        Trapezoid upper = new Trapezoid(columns, pivots);
        int order = columns.length;
        int at = 0;
        int k = 0;
        for (; k + 4 <= pivots; k += 4) {
            for (int i = k; i < k + 4; i++) {
                for (int j = i + 1; j < k + 4; j++) {
                    upper.values[at++] = front[j * order + i] * inversePivots[i];
                }
            }
            upper.copyFourRows(front, k, inversePivots, at);
            at += 4 * (order - k - 4);
        }
        for (; k < pivots; k++) {
            for (int j = k + 1; j < order; j++) {
                upper.values[at++] = front[j * order + k] * inversePivots[k];
            }
        }
        return upper;
    }

    private void copyFourRows(double[] front, int k, double[] factors, int at) {
        int order = slots.length;
        int length = order - k - 4;
        for (int j = 0, from = (k + 4) * order + k; j < length; j++, from += order) {
            values[at + j] = front[from] * factors[k];
            values[at + length + j] = front[from + 1] * factors[k + 1];
            values[at + 2 * length + j] = front[from + 2] * factors[k + 2];
            values[at + 3 * length + j] = front[from + 3] * factors[k + 3];
        }
    }

    /** The slots of the rows. */
    int[] slots() {
        return slots;
    }

    /** Forward substitution in a vector with an entry for each row. */
    void forward(FrontKernels kernels, double[] x) {
        double[] a = values;
        int at = 0;
        int k = 0;
        for (; k + 4 <= pivots; k += 4) {
            int below = slots.length - k - 4;
            x[k + 1] -= a[at] * x[k];
            x[k + 2] -= a[at + 1] * x[k] + a[at + 3] * x[k + 1];
            x[k + 3] -= a[at + 2] * x[k] + a[at + 4] * x[k + 1] + a[at + 5] * x[k + 2];
            kernels.subtractFour(a, at + 6, below, below, x, k, k + 4);
            at += 6 + 4 * below;
        }
        for (; k < pivots; k++) {
            int below = slots.length - k - 1;
            kernels.subtractMultiple(a, at, below, x[k], x, k + 1);
            at += below;
        }
    }

    /** Back substitution with the transpose. */
    void backward(FrontKernels kernels, double[] x) {
        double[] a = values;
        int at = a.length;
        int k = pivots;
        while (k % 4 != 0) {
            int below = slots.length - k--;
            at -= below;
            x[k] -= kernels.dot(a, at, below, x, k + 1);
        }
        for (k -= 4; k >= 0; k -= 4) {
            int below = slots.length - k - 4;
            at -= 6 + 4 * below;
            kernels.subtractFourTransposed(a, at + 6, below, below, x, k, k + 4);
            x[k + 2] -= a[at + 5] * x[k + 3];
            x[k + 1] -= a[at + 3] * x[k + 2] + a[at + 4] * x[k + 3];
            x[k] -= a[at] * x[k + 1] + a[at + 1] * x[k + 2] + a[at + 2] * x[k + 3];
        }
    }
}
