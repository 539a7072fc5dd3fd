package org.costate.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Lanczos;
import org.costate.linalg.krylov.Tridiagonal;

/**
 * Gaussian vectors with the prior's covariance B⁻¹, without a factor of B. For z with covariance D, such a vector is
 *
 * <pre>2/π ∫ s (B + s² D)⁻¹ z d(log s)</pre>
 *
 * The trapezoidal rule converges exponentially on this (Hale, Higham and Trefethen, 2008), so a few solves do.
 */
final class PriorSampler implements Supplier<double[]> {
    /** The rule's error is about 4 exp(-π² / spacing), or 0.2%. */
    private static final double SPACING = 1.3;
    /** How far s reaches beyond the roots of the extreme eigenvalues of D⁻¹B. */
    private static final double MARGIN = 3;

    private final Supplier<double[]> noise;
    private final List<LinearOperator> resolvents = new ArrayList<>();
    private final List<Double> weights = new ArrayList<>();

    PriorSampler(Prior prior, long seed) {
        noise = prior.free().noise(prior.diagonal(), seed);
        double[] reciprocal =
                Arrays.stream(prior.diagonal()).map(value -> 1 / value).toArray();
        double least = 1 / largest(prior, prior.covariance(0, 1e-6), prior.diagonal(), reciprocal);
        double most = largest(prior, prior.precision(0), reciprocal, prior.diagonal());
        double first = Math.sqrt(least) / MARGIN;
        int nodes = 2 + (int) (Math.log(MARGIN * Math.sqrt(most) / first) / SPACING);
        // Beyond either end the integrand falls geometrically, so the end nodes stand for the tails too.
        double tail = 1 / (1 - Math.exp(-SPACING));
        for (int node = 0; node < nodes; node++) {
            double s = first * Math.exp(node * SPACING);
            resolvents.add(prior.covariance(s * s, 1e-3));
            weights.add(2 / Math.PI * SPACING * s * (node == 0 || node == nodes - 1 ? tail : 1));
        }
    }

    @Override
    public double[] get() {
        double[] z = noise.get();
        double[] sample = new double[z.length];
        for (int node = 0; node < weights.size(); node++) {
            Vectors.add(sample, weights.get(node), resolvents.get(node).times(z));
        }
        return sample;
    }

    private static double largest(Prior prior, LinearOperator operator, double[] scaling, double[] reciprocal) {
        LinearOperator preconditioner = LinearOperator.diagonal(prior.free().restrict(scaling));
        Tridiagonal matrix = new Lanczos(
                        prior.free().comm(),
                        operator,
                        preconditioner,
                        prior.free().noise(reciprocal, 12))
                .upTo(10)
                .matrix();
        return matrix.eigenvalue(matrix.size() - 1);
    }
}
