package org.costate.linalg.sparse;

/** Arithmetic on blocks of at most 3 × 3 entries, which lie row by row inside larger arrays. */
public final class Blocks {
    private Blocks() {}

    /** C += factor · A B, where A is height × depth and B is depth × width. */
    public static void addProduct(
            int height, int depth, int width, double factor, double[] a, int i, double[] b, int j, double[] c, int k) {
        if (height * depth * width == 27) {
            addRow(factor, a, i, b, j, c, k);
            addRow(factor, a, i + 3, b, j, c, k + 3);
            addRow(factor, a, i + 6, b, j, c, k + 6);
            return;
        }
        int row = 0;
        do {
            int middle = 0;
            do {
                add(width, factor * a[i + row * depth + middle], b, j + middle * width, c, k + row * width);
            } while (++middle < depth);
        } while (++row < height);
    }

    /** One row of that for blocks of 3 × 3, summed in registers. */
    private static void addRow(double factor, double[] a, int i, double[] b, int j, double[] c, int k) {
        double first = factor * a[i];
        double second = factor * a[i + 1];
        double third = factor * a[i + 2];
        c[k] += first * b[j] + second * b[j + 3] + third * b[j + 6];
        c[k + 1] += first * b[j + 1] + second * b[j + 4] + third * b[j + 7];
        c[k + 2] += first * b[j + 2] + second * b[j + 5] + third * b[j + 8];
    }

    /** y += weight · x, for 1 to 4 entries or for 9. They are spelt out, because setting up a short loop costs more than running it. */
    public static void add(int length, double weight, double[] x, int from, double[] y, int to) {
        y[to] += weight * x[from];
        if (length > 1) {
            y[to + 1] += weight * x[from + 1];
        }
        if (length > 2) {
            y[to + 2] += weight * x[from + 2];
        }
        if (length > 3) {
            y[to + 3] += weight * x[from + 3];
        }
        if (length > 4) {
            y[to + 4] += weight * x[from + 4];
            y[to + 5] += weight * x[from + 5];
            y[to + 6] += weight * x[from + 6];
            y[to + 7] += weight * x[from + 7];
            y[to + 8] += weight * x[from + 8];
        }
    }

    /** Writes the inverse of a square block, by cofactors. It is not finite if the block is singular. */
    public static void invert(int size, double[] a, double[] inverse) {
        if (size == 1) {
            inverse[0] = 1 / a[0];
        } else if (size == 2) {
            double determinant = a[0] * a[3] - a[1] * a[2];
            inverse[0] = a[3] / determinant;
            inverse[1] = -a[1] / determinant;
            inverse[2] = -a[2] / determinant;
            inverse[3] = a[0] / determinant;
        } else {
            double determinant = a[0] * cofactor(a, 0, 0) + a[1] * cofactor(a, 0, 1) + a[2] * cofactor(a, 0, 2);
            for (int i = 0; i < 9; i++) {
                inverse[i] = cofactor(a, i % 3, i / 3) / determinant;
            }
        }
    }

    /** The mean of a square block's diagonal. */
    public static double meanDiagonal(int size, double[] a, int i) {
        return size == 1 ? a[i] : (size == 2 ? a[i] + a[i + 3] : a[i] + a[i + 4] + a[i + 8]) / size;
    }

    private static double cofactor(double[] a, int row, int column) {
        int below = 3 * ((row + 1) % 3);
        int above = 3 * ((row + 2) % 3);
        int right = (column + 1) % 3;
        int left = (column + 2) % 3;
        return a[below + right] * a[above + left] - a[below + left] * a[above + right];
    }
}
