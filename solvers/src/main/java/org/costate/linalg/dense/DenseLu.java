package org.costate.linalg.dense;

import org.costate.linalg.LinearOperator;
import org.netlib.util.intW;

/** The inverse of a small matrix by LU with partial pivoting. For a singular matrix it is a generalised inverse. */
public final class DenseLu implements LinearOperator {
    private static final double ROUNDING = 1e-12;

    private final int size;
    private final double[] factors;
    private final double[] scale;
    private final int[] pivots;

    /**
     * @param matrix column by column; it is overwritten
     * @param magnitudes the positive size that each pivot is expected to have, against which one counts as zero
     */
    public DenseLu(double[] matrix, double[] magnitudes) {
        size = magnitudes.length;
        factors = matrix;
        scale = new double[size];
        pivots = new int[size];
        for (int i = 0; i < size; i++) {
            scale[i] = 1 / Math.sqrt(magnitudes[i]);
        }
        for (int column = 0; column < size; column++) {
            for (int row = 0; row < size; row++) {
                factors[column * size + row] *= scale[row] * scale[column];
            }
        }
        if (size > 0) {
            Netlib.lapack().dgetrf(size, size, factors, size, pivots, new intW(0));
        }
        for (int i = 0; i < size; i++) {
            if (Math.abs(factors[i * (size + 1)]) < ROUNDING) {
                factors[i * (size + 1)] = 1;
            }
        }
    }

    @Override
    public int rows() {
        return size;
    }

    @Override
    public int columns() {
        return size;
    }

    @Override
    public void apply(double[] x, double[] y) {
        solve("N", x, y);
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        solve("T", x, y);
    }

    private void solve(String transposition, double[] x, double[] y) {
        for (int i = 0; i < size; i++) {
            y[i] = scale[i] * x[i];
        }
        if (size > 0) {
            Netlib.lapack().dgetrs(transposition, size, 1, factors, size, pivots, y, size, new intW(0));
        }
        for (int i = 0; i < size; i++) {
            y[i] *= scale[i];
        }
    }
}
