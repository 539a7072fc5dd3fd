package org.costate.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Columns;
import org.costate.optimise.quasinewton.FreeSet;

/**
 * The covariance of the Laplace approximation. With the leading eigenpairs of the misfit beside the prior B, it is
 *
 * <pre>V (I + Λ)⁻¹ Vᵀ + Π B⁻¹ Πᵀ,  Π = I - V VᵀB</pre>
 *
 * less what the active constraints fix. Both terms are positive, so a variance far below the prior's loses no digits.
 * Every method is collective.
 */
public final class Covariance {
    private final Communicator comm;
    private final Prior prior;
    private final Eigenpairs pairs;
    private final boolean complete;
    private final LinearOperator precision;
    private final LinearOperator priorCovariance;
    /** The active constraints' gradients a, orthonormal in the covariance C that does not know them. */
    private final List<double[]> normals = new ArrayList<>();
    /** Each C a. Knowing aᵀd takes C a aᵀC from C. */
    private final List<double[]> removed = new ArrayList<>();

    Covariance(Prior prior, Eigenpairs pairs, List<double[]> constraintGradients) {
        this.prior = prior;
        this.pairs = pairs;
        comm = prior.free().comm();
        complete = pairs.values().length == prior.free().count();
        precision = prior.precision(0);
        priorCovariance = prior.covariance(0, 1e-8);
        constraintGradients.forEach(this::condition);
    }

    /** Whether the eigenvectors span all free controls, so that nothing is left to the prior or to sampling. */
    public boolean isComplete() {
        return complete;
    }

    public double[] times(double[] x) {
        double[] product = unconditioned(x);
        Columns.add(product, -1, removed, shares(removed, x));
        return product;
    }

    /** Whether a change of one standard deviation is so long that neither the data nor the regularisation limit it. */
    public boolean isUnbounded(double[] deviation) {
        return prior.traceSquare(deviation) > 0.01;
    }

    /** How many controls the data fix, and not the prior. */
    public double effectiveControls() {
        return Arrays.stream(pairs.values())
                .map(value -> Math.max(0, value / (1 + value)))
                .sum();
    }

    /** Independent Gaussian vectors with this covariance. A seed repeats them on the same partitions. */
    public Supplier<double[]> sampler(long seed) {
        SplittableRandom shared = new SplittableRandom(seed);
        Supplier<double[]> rest = outsideSpan(shared.nextLong());
        return () -> {
            double[] sample = rest.get();
            double[] shares = Arrays.stream(pairs.values())
                    .map(value -> shared.nextGaussian() / Math.sqrt(1 + value))
                    .toArray();
            Columns.add(sample, 1, pairs.vectors(), shares);
            return constrained(sample);
        };
    }

    /**
     * Gives vectors d and weights w whose Σ w d dᵀ is the covariance: exactly within the eigenvectors' span, and beyond it
     * as an estimate from some samples. A variance then has a relative standard error of at most √(2 / samples).
     */
    public void forEachFactor(int samples, ObjDoubleConsumer<double[]> action) {
        for (int k = 0; k < pairs.values().length; k++) {
            action.accept(
                    constrained(Vectors.scaled(
                            1 / Math.sqrt(1 + pairs.values()[k]),
                            pairs.vectors().get(k))),
                    1);
        }
        Supplier<double[]> rest = outsideSpan(11);
        for (int sample = 0; sample < samples && !complete; sample++) {
            action.accept(constrained(rest.get()), 1.0 / samples);
        }
    }

    double[] sampledDiagonal(int samples) {
        double[] variance = new double[prior.free().size()];
        forEachFactor(samples, (factor, weight) -> Vectors.add(variance, weight, Vectors.product(factor, factor)));
        return variance;
    }

    /** By a solve with the prior for each control. */
    double[] exactDiagonal() {
        if (complete) {
            return sampledDiagonal(0);
        }
        FreeSet free = prior.free();
        double[] variance = new double[free.size()];
        long[][] sizes = comm.allGather(new long[] {free.size()});
        for (int rank = 0; rank < sizes.length; rank++) {
            boolean own = rank == comm.rank();
            for (int i = 0; i < sizes[rank][0]; i++) {
                double[] unit = new double[free.size()];
                if (own) {
                    unit[i] = free.free()[i] ? 1 : 0;
                }
                double[] column = times(unit);
                if (own) {
                    variance[i] = Math.max(0, column[i]);
                }
            }
        }
        return variance;
    }

    private void condition(double[] gradient) {
        double[] normal = gradient.clone();
        double[] column = unconditioned(normal);
        double whole = Vectors.dot(comm, normal, column);
        double[] shares = shares(removed, normal);
        Columns.add(column, -1, removed, shares);
        Columns.add(normal, -1, normals, shares);
        double left = Vectors.dot(comm, gradient, column);
        if (left > 1e-10 * whole) {
            normals.add(Vectors.scaled(1 / Math.sqrt(left), normal));
            removed.add(Vectors.scaled(1 / Math.sqrt(left), column));
        }
    }

    /** Moves a vector, in place, to where the active constraints do not change. */
    private double[] constrained(double[] x) {
        Columns.add(x, -1, removed, shares(normals, x));
        return x;
    }

    private Supplier<double[]> outsideSpan(long seed) {
        if (complete) {
            return () -> new double[prior.free().size()];
        }
        Supplier<double[]> sampler = prior.sampler(seed);
        return () -> project(sampler.get());
    }

    private double[] unconditioned(double[] x) {
        double[] shares = shares(pairs.vectors(), x);
        double[] result = new double[x.length];
        if (!complete) {
            Columns.add(result, 1, pairs.vectors(), shares);
            result = project(priorCovariance.times(Vectors.plus(x, -1, precision.times(result))));
        }
        Columns.add(
                result,
                1,
                pairs.vectors(),
                IntStream.range(0, shares.length)
                        .mapToDouble(k -> shares[k] / (1 + pairs.values()[k]))
                        .toArray());
        return result;
    }

    /** Applies Π in place. */
    private double[] project(double[] x) {
        Columns.add(x, -1, pairs.vectors(), shares(pairs.vectors(), precision.times(x)));
        return x;
    }

    private double[] shares(List<double[]> columns, double[] x) {
        return columns.isEmpty() ? new double[0] : comm.sum(Columns.localDots(columns, x));
    }
}
