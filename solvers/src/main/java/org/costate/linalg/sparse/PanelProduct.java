package org.costate.linalg.sparse;

import java.util.Arrays;

/**
 * A small dense matrix times a panel of rows. With one column for each cell of a batch, this is the inner loop of
 * assembly.
 */
public class PanelProduct {
    /** The length of every row must be a multiple of this, because SIMD code may work on columns beyond those asked for. */
    public static final int STEP = 32;

    public static final PanelProduct FASTEST =
            Simd.orElse("VectorPanelProduct", PanelProduct.class, new PanelProduct());

    PanelProduct() {}

    /** result[i] = Σ_k matrix[offset + i][k] · rows[k] in the first columns, for i from {@code from} on. */
    public void multiply(double[][] matrix, int offset, double[][] rows, double[][] result, int from, int columns) {
        for (int i = from; i < result.length; i++) {
            double[] factors = matrix[offset + i];
            Arrays.fill(result[i], 0, columns, 0);
            int k = 0;
            for (; k + 2 < factors.length; k += 3) {
                addThree(factors, rows, k, result[i], columns);
            }
            for (; k < factors.length; k++) {
                addOne(factors[k], rows[k], result[i], columns);
            }
        }
    }

    /** HotSpot turns a loop into SIMD instructions only while its body is this small. */
    private static void addThree(double[] factors, double[][] rows, int k, double[] sum, int columns) {
        double a = factors[k];
        double b = factors[k + 1];
        double c = factors[k + 2];
        double[] x = rows[k];
        double[] y = rows[k + 1];
        double[] z = rows[k + 2];
        for (int l = 0; l < columns; l++) {
            sum[l] += a * x[l] + b * y[l] + c * z[l];
        }
    }

    private static void addOne(double a, double[] x, double[] sum, int columns) {
        for (int l = 0; l < columns; l++) {
            sum[l] += a * x[l];
        }
    }
}
