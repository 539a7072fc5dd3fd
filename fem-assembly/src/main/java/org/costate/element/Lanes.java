package org.costate.element;

import java.util.Arrays;

/**
 * Arithmetic on rows, which hold one number for each cell of a batch. Every loop indexes whole arrays by the same
 * counter, which is the form that HotSpot turns into SIMD instructions.
 */
public final class Lanes {
    /** The length of a row, and the most cells in a batch. */
    public static final int COUNT = 128;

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
        for (int i = 0; i < result.length; i++) {
            double[] factors = matrix[first + i];
            Arrays.fill(result[i], 0, lanes, 0);
            int k = 0;
            for (; k + 2 < factors.length; k += 3) {
                addThree(factors, rows, k, result[i], lanes);
            }
            for (; k < factors.length; k++) {
                addOne(factors[k], rows[k], result[i], lanes);
            }
        }
    }

    private static void addThree(double[] factors, double[][] rows, int k, double[] sum, int lanes) {
        double a = factors[k];
        double b = factors[k + 1];
        double c = factors[k + 2];
        double[] x = rows[k];
        double[] y = rows[k + 1];
        double[] z = rows[k + 2];
        for (int l = 0; l < lanes; l++) {
            sum[l] += a * x[l] + b * y[l] + c * z[l];
        }
    }

    private static void addOne(double a, double[] x, double[] sum, int lanes) {
        for (int l = 0; l < lanes; l++) {
            sum[l] += a * x[l];
        }
    }
}
