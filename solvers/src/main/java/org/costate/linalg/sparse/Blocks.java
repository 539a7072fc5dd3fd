package org.costate.linalg.sparse;

/** Arithmetic on blocks of at most 3 × 3 entries, which lie row by row inside larger arrays. */
public final class Blocks {
    private Blocks() {}

    /** C += factor · A B, where A is height × depth and B is depth × width. */
    public static void addProduct(
            int height, int depth, int width, double factor, double[] a, int i, double[] b, int j, double[] c, int k) {
        for (int row = 0; row < height; row++) {
            for (int middle = 0; middle < depth; middle++) {
                double left = factor * a[i + row * depth + middle];
                for (int column = 0; column < width; column++) {
                    c[k + row * width + column] += left * b[j + middle * width + column];
                }
            }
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
        double sum = 0;
        for (int row = 0; row < size; row++) {
            sum += a[i + row * (size + 1)];
        }
        return sum / size;
    }

    private static double cofactor(double[] a, int row, int column) {
        int below = 3 * ((row + 1) % 3);
        int above = 3 * ((row + 2) % 3);
        int right = (column + 1) % 3;
        int left = (column + 2) % 3;
        return a[below + right] * a[above + left] - a[below + left] * a[above + right];
    }
}
