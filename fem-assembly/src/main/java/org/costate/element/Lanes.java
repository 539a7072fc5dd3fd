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

    /** result = a / b, lane by lane. */
    public static void quotient(double[] a, double[] b, double[] result, int lanes) {
        for (int l = 0; l < lanes; l++) {
            result[l] = a[l] / b[l];
        }
    }

    /** result = w x - y z, lane by lane. */
    public static void cross(double[] w, double[] x, double[] y, double[] z, double[] result, int lanes) {
        for (int l = 0; l < lanes; l++) {
            result[l] = w[l] * x[l] - y[l] * z[l];
        }
    }

    /** result = |a|, lane by lane. */
    public static void absolute(double[] a, double[] result, int lanes) {
        for (int l = 0; l < lanes; l++) {
            result[l] = Math.abs(a[l]);
        }
    }

    /** Reads one component of a nodal array at node k of each cell, from a table with {@code stride} nodes for each. */
    public static void gather(
            int[] cells, int[] table, int stride, int k, double[] nodal, int width, int component, double[] row) {
        for (int l = 0; l < cells.length; l++) {
            row[l] = nodal[table[cells[l] * stride + k] * width + component];
        }
    }

    /** The transpose of {@link #gather}, which adds. */
    public static void scatter(
            int[] cells, int[] table, int stride, int k, double[] nodal, int width, int component, double[] row) {
        for (int l = 0; l < cells.length; l++) {
            nodal[table[cells[l] * stride + k] * width + component] += row[l];
        }
    }
}
