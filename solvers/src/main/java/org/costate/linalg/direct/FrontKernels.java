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

    /** x -= Aᵀ y for four columns. */
    void subtractFourTransposed(double[] matrix, int a, int stride, int rows, double[] vector, int x, int y) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int i = 0; i < rows; i++) {
            int at = a + i;
            double value = vector[y + i];
            s0 += matrix[at] * value;
            s1 += matrix[at + stride] * value;
            s2 += matrix[at + 2 * stride] * value;
            s3 += matrix[at + 3 * stride] * value;
        }
        vector[x] -= s0;
        vector[x + 1] -= s1;
        vector[x + 2] -= s2;
        vector[x + 3] -= s3;
    }

    /** y -= factor · a, for one column. */
    void subtractMultiple(double[] matrix, int a, int rows, double factor, double[] vector, int y) {
        for (int i = 0; i < rows; i++) {
            vector[y + i] -= factor * matrix[a + i];
        }
    }

    /** a · y, for one column. */
    double dot(double[] matrix, int a, int rows, double[] vector, int y) {
        double sum = 0;
        for (int i = 0; i < rows; i++) {
            sum += matrix[a + i] * vector[y + i];
        }
        return sum;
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
