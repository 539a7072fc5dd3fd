package org.costate.linalg.sparse;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Keeps a tile of two rows by four vectors of the result in registers, which leaves one load for two multiply-adds. */
final class VectorPanelProduct extends PanelProduct {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    VectorPanelProduct() {
        if (WIDTH < 4 || STEP % (4 * WIDTH) != 0) {
            throw new UnsupportedOperationException("the processor's vectors do not hold four or eight numbers");
        }
    }

    @Override
    public void multiply(double[][] matrix, int offset, double[][] rows, double[][] result, int from, int columns) {
        for (int column = 0; column < columns; column += 4 * WIDTH) {
            for (int i = from; i < result.length; i += 2) {
                // An odd last row is its own partner.
                int next = Math.min(i + 1, result.length - 1);
                tile(matrix[offset + i], matrix[offset + next], rows, column, result[i], result[next]);
            }
        }
    }

    private static void tile(
            double[] upper, double[] lower, double[][] rows, int column, double[] first, double[] second) {
        DoubleVector a0 = DoubleVector.zero(SPECIES);
        DoubleVector a1 = a0;
        DoubleVector a2 = a0;
        DoubleVector a3 = a0;
        DoubleVector b0 = a0;
        DoubleVector b1 = a0;
        DoubleVector b2 = a0;
        DoubleVector b3 = a0;
        for (int k = 0; k < upper.length; k++) {
            double[] row = rows[k];
            DoubleVector a = DoubleVector.broadcast(SPECIES, upper[k]);
            DoubleVector b = DoubleVector.broadcast(SPECIES, lower[k]);
            DoubleVector x0 = DoubleVector.fromArray(SPECIES, row, column);
            DoubleVector x1 = DoubleVector.fromArray(SPECIES, row, column + WIDTH);
            DoubleVector x2 = DoubleVector.fromArray(SPECIES, row, column + 2 * WIDTH);
            DoubleVector x3 = DoubleVector.fromArray(SPECIES, row, column + 3 * WIDTH);
            a0 = x0.fma(a, a0);
            a1 = x1.fma(a, a1);
            a2 = x2.fma(a, a2);
            a3 = x3.fma(a, a3);
            b0 = x0.fma(b, b0);
            b1 = x1.fma(b, b1);
            b2 = x2.fma(b, b2);
            b3 = x3.fma(b, b3);
        }
        a0.intoArray(first, column);
        a1.intoArray(first, column + WIDTH);
        a2.intoArray(first, column + 2 * WIDTH);
        a3.intoArray(first, column + 3 * WIDTH);
        b0.intoArray(second, column);
        b1.intoArray(second, column + WIDTH);
        b2.intoArray(second, column + 2 * WIDTH);
        b3.intoArray(second, column + 3 * WIDTH);
    }
}
