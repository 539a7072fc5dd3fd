package org.costate.linalg.direct;

import org.costate.linalg.dense.Netlib;
import org.costate.linalg.sparse.Simd;

/** Dense products on matrices that are stored by columns. An instance belongs to one thread. */
class FrontKernels {
    static FrontKernels fastest() {
        return Simd.orElse("VectorFrontKernels", FrontKernels.class, new FrontKernels());
    }

    /** The length of an array that holds a square matrix, with the room beyond its end that a product needs. */
    static long capacity(int order) {
        return (long) order * (order + 1) + 32;
    }

    /** C -= A B, where all three start at offsets in one matrix, and A is rows × depth. */
    void subtractProduct(double[] matrix, int stride, int rows, int columns, int depth, int a, int b, int c) {
        Netlib.blas()
                .dgemm("N", "N", rows, columns, depth, -1, matrix, a, stride, matrix, b, stride, 1, matrix, c, stride);
    }

    /** y -= A x for four columns, where x and y start at offsets in one vector. */
    void subtractFour(double[] matrix, int a, int stride, int rows, double[] vector, int x, int y) {
        double x0 = vector[x];
        double x1 = vector[x + 1];
        double x2 = vector[x + 2];
        double x3 = vector[x + 3];
        for (int i = 0; i < rows; i++) {
            int at = a + i;
            vector[y + i] -= (matrix[at] * x0 + matrix[at + stride] * x1)
                    + (matrix[at + 2 * stride] * x2 + matrix[at + 3 * stride] * x3);
        }
    }

    /** Forward substitution with the {@link Trapezoid} that starts at an offset. The order is a multiple of four. */
    void forward(double[] a, int start, int pivots, int order, double[] x) {
        int at = start;
        for (int k = 0; k < pivots; k += 4) {
            forwardInTriangle(a, at, x, k);
            at += 6;
            double x0 = x[k];
            double x1 = x[k + 1];
            double x2 = x[k + 2];
            double x3 = x[k + 3];
            for (int i = k + 4; i < order; i += 4, at += 16) {
                for (int r = 0; r < 4; r++) {
                    x[i + r] -= (a[at + r] * x0 + a[at + 4 + r] * x1) + (a[at + 8 + r] * x2 + a[at + 12 + r] * x3);
                }
            }
        }
    }

    /** Back substitution with the transpose of the one that ends at an offset. */
    void backward(double[] a, int end, int pivots, int order, double[] x) {
        int at = end;
        for (int k = (pivots - 1) & -4; k >= 0; k -= 4) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            for (int i = order - 4; i > k; i -= 4) {
                at -= 16;
                for (int r = 0; r < 4; r++) {
                    s0 += a[at + r] * x[i + r];
                    s1 += a[at + 4 + r] * x[i + r];
                    s2 += a[at + 8 + r] * x[i + r];
                    s3 += a[at + 12 + r] * x[i + r];
                }
            }
            at -= 6;
            backwardInTriangle(a, at, x, k, s0, s1, s2, s3);
        }
    }

    static void forwardInTriangle(double[] a, int at, double[] x, int k) {
        x[k + 1] -= a[at] * x[k];
        x[k + 2] -= a[at + 1] * x[k] + a[at + 3] * x[k + 1];
        x[k + 3] -= a[at + 2] * x[k] + a[at + 4] * x[k + 1] + a[at + 5] * x[k + 2];
    }

    /** The sums are those of each column's products with the later unknowns. */
    static void backwardInTriangle(double[] a, int at, double[] x, int k, double s0, double s1, double s2, double s3) {
        x[k + 3] -= s3;
        x[k + 2] -= s2 + a[at + 5] * x[k + 3];
        x[k + 1] -= s1 + a[at + 4] * x[k + 3] + a[at + 3] * x[k + 2];
        x[k] -= s0 + a[at + 2] * x[k + 3] + a[at + 1] * x[k + 2] + a[at] * x[k + 1];
    }

    /** y -= factor · a, for one column. */
    void subtractMultiple(double[] matrix, int a, int rows, double factor, double[] vector, int y) {
        for (int i = 0; i < rows; i++) {
            vector[y + i] -= factor * matrix[a + i];
        }
    }

    void scale(double[] matrix, int a, int rows, double factor) {
        for (int i = a; i < a + rows; i++) {
            matrix[i] *= factor;
        }
    }

    /** The largest magnitude in a column, leaving NaN aside. */
    double largest(double[] matrix, int a, int rows) {
        double largest = 0;
        for (int i = a; i < a + rows; i++) {
            if (Math.abs(matrix[i]) > largest) {
                largest = Math.abs(matrix[i]);
            }
        }
        return largest;
    }
}
