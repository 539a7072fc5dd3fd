package org.costate.linalg.krylov;

import java.util.Arrays;

/**
 * The symmetric tridiagonal matrix T of a Lanczos process.
 *
 * @param offDiagonal entry j joins rows j and j + 1, so the last one leads out of the matrix
 */
public record Tridiagonal(double[] diagonal, double[] offDiagonal) {
    public int size() {
        return diagonal.length;
    }

    /** The sum of the magnitudes in a row. The largest bounds the spectrum (Gershgorin). */
    public double rowSum(int row) {
        return Math.abs(diagonal[row]) + offDiagonal[row] + (row > 0 ? offDiagonal[row - 1] : 0);
    }

    /** D in T - shift · I = L D Lᵀ. */
    public double[] pivots(double shift) {
        double[] pivots = new double[size()];
        for (int j = 0; j < pivots.length; j++) {
            double coupling = j > 0 ? offDiagonal[j - 1] : 0;
            pivots[j] = diagonal[j] - shift - (coupling == 0 ? 0 : coupling * (coupling / pivots[j - 1]));
        }
        return pivots;
    }

    public boolean positiveDefinite() {
        return Arrays.stream(pivots(0)).allMatch(pivot -> pivot > 0);
    }

    /** An eigenvalue, counted from the least as 0, by bisection on the number of negative pivots. */
    public double eigenvalue(int index) {
        double above = 0;
        for (int row = 0; row < size(); row++) {
            above = Math.max(above, rowSum(row));
        }
        double below = -above;
        for (int halving = 0; halving < 100; halving++) {
            double middle = (below + above) / 2;
            if (Arrays.stream(pivots(middle)).filter(pivot -> pivot < 0).count() > index) {
                above = middle;
            } else {
                below = middle;
            }
        }
        return above;
    }

    public double[] times(double[] x) {
        double[] y = new double[size()];
        for (int j = 0; j < y.length; j++) {
            y[j] += diagonal[j] * x[j];
            if (j > 0) {
                y[j] += offDiagonal[j - 1] * x[j - 1];
                y[j - 1] += offDiagonal[j - 1] * x[j];
            }
        }
        return y;
    }

    /** T⁻¹ b, for a positive definite T. */
    public double[] solve(double[] b) {
        double[] pivots = pivots(0);
        double[] x = b.clone();
        for (int j = 1; j < x.length; j++) {
            x[j] -= offDiagonal[j - 1] / pivots[j - 1] * x[j - 1];
        }
        for (int j = x.length - 1; j >= 0; j--) {
            x[j] = (x[j] - (j + 1 < x.length ? offDiagonal[j] * x[j + 1] : 0)) / pivots[j];
        }
        return x;
    }
}
