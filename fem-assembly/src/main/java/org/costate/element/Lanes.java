package org.costate.element;

import org.costate.linalg.sparse.PanelProduct;

/**
 * Arithmetic on rows, which hold one number for each cell of a batch. Every loop indexes whole arrays by the same
 * counter, which is the form that HotSpot turns into SIMD instructions.
 */
public final class Lanes {
    /** The length of a row, and the most cells in a batch. */
    public static final int COUNT = 4 * PanelProduct.STEP;

    private Lanes() {}

    public static double[][] rows(int count) {
        return new double[count][COUNT];
    }

    /** result = a b, or result += a b, lane by lane. */
    public static void product(double[] a, double[] b, double[] result, int lanes, boolean add) {
        if (add) {
            for (int l = 0; l < lanes; l++) {
                result[l] += a[l] * b[l];
            }
        } else {
            for (int l = 0; l < lanes; l++) {
                result[l] = a[l] * b[l];
            }
        }
    }

    /** result = a b c, or result += a b c, lane by lane. */
    public static void product(double[] a, double[] b, double[] c, double[] result, int lanes, boolean add) {
        if (add) {
            for (int l = 0; l < lanes; l++) {
                result[l] += a[l] * b[l] * c[l];
            }
        } else {
            for (int l = 0; l < lanes; l++) {
                result[l] = a[l] * b[l] * c[l];
            }
        }
    }

    /** result = a + b, lane by lane. */
    public static void sum(double[] a, double[] b, double[] result, int lanes) {
        for (int l = 0; l < lanes; l++) {
            result[l] = a[l] + b[l];
        }
    }

    /** result[i] = Σ_k matrix[first + i][k] rows[k], for every row of the result. */
    public static void combine(double[][] matrix, int first, double[][] rows, double[][] result, int lanes) {
        PanelProduct.FASTEST.multiply(matrix, first, rows, result, 0, lanes);
    }
}
