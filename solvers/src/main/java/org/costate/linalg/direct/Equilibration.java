package org.costate.linalg.direct;

import java.util.Arrays;
import org.costate.linalg.sparse.DistributedMatrix;

/**
 * Powers of two that bring the magnitudes in every row and column to a sum near one (Sinkhorn and Knopp 1967; Knight, Ruiz
 * and Uçar 2014). The matrix that results does not depend on the units. With maxima in place of sums it would: they are
 * content with a saddle point whose first block is arbitrarily small.
 *
 * @param rows the factor of each local entry's row
 */
record Equilibration(double[] rows, double[] columns) {
    /** Below the ratio of unknowns to multipliers of any stable pair of elements, which is what an unbalanced pair leaves. */
    private static final double TOLERANCE = 1.25;
    /** Each sweep gains at least the square of the tolerance, so this many make up for a factor of 10¹⁹. */
    private static final int MOST_SWEEPS = 100;
    /** Keeps products finite where a structurally singular matrix has no limit. */
    private static final double LARGEST = 0x1p480;

    /** Collective: for matrix + diag(shift). */
    static Equilibration of(Scope scope, DistributedMatrix matrix, double[] shift) {
        DistributedMatrix magnitudes = new DistributedMatrix(matrix.pattern());
        double[] from = matrix.values();
        double[] to = magnitudes.values();
        for (int i = 0; i < to.length; i++) {
            to[i] = Math.abs(from[i]);
        }
        double[] rows = new double[scope.entries()];
        double[] columns = new double[scope.entries()];
        Arrays.fill(rows, 1);
        Arrays.fill(columns, 1);
        double change = Double.POSITIVE_INFINITY;

        for (int sweep = 0; sweep < MOST_SWEEPS && change > TOLERANCE; sweep++) {
            normalise(rows, sums(scope, magnitudes, shift, columns, false));
            change = scope.comm().max(normalise(columns, sums(scope, magnitudes, shift, rows, true)));
        }
        return new Equilibration(scope.local(powersOfTwo(rows)), scope.local(powersOfTwo(columns)));
    }

    private static double[] sums(
            Scope scope, DistributedMatrix magnitudes, double[] shift, double[] factors, boolean transposed) {
        double[] local = new double[scope.layout().localEntries()];
        if (transposed) {
            magnitudes.addLocalTransposeProduct(scope.local(factors), local);
        } else {
            magnitudes.addLocalProduct(scope.local(factors), local);
        }
        for (int i = 0; i < factors.length; i++) {
            local[i] += Math.abs(shift[i]) * factors[i];
        }
        return scope.summed(local);
    }

    /** Returns the largest ratio by which a factor changes. An empty line keeps its own, and one that is not finite gets NaN. */
    private static double normalise(double[] factors, double[] sums) {
        double change = 1;
        for (int i = 0; i < factors.length; i++) {
            if (sums[i] != 0) {
                double factor =
                        Double.isFinite(sums[i]) ? Math.max(1 / LARGEST, Math.min(1 / sums[i], LARGEST)) : Double.NaN;
                change = Math.max(change, factor > factors[i] ? factor / factors[i] : factors[i] / factor);
                factors[i] = factor;
            }
        }
        return change;
    }

    private static double[] powersOfTwo(double[] factors) {
        Arrays.setAll(factors, i -> Math.scalb(1.0, Math.getExponent(Math.sqrt(2) * factors[i])));
        return factors;
    }
}
