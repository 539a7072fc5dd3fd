package org.costate.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Columns;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.reduced.Evaluation;
import org.costate.optimise.reduced.ReducedPoint;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.problem.Constraint;
import org.costate.problem.ControlSpace;
import org.costate.problem.Iterate;

/**
 * The Gaussian whose precision is the Gauss-Newton Hessian H at an optimum (Bui-Thanh, Ghattas, Martin and Stadler,
 * 2013). With the leading eigenpairs of the misfit beside the prior B, its covariance is
 *
 * <pre>V (I + Λ)⁻¹ Vᵀ + Π B⁻¹ Πᵀ,  Π = I - V VᵀB</pre>
 *
 * Both terms are positive, so a variance far below the prior's loses no digits.
 */
public final class Laplace {
    /** For up to this many controls, a solve with B for each costs no more than sampling does. */
    private static final int EXACT = 3000;

    private static final int SAMPLES = 400;

    private final Communicator comm;
    private final Prior prior;
    private final Eigenpairs pairs;
    private final LinearOperator precision;
    private final LinearOperator priorCovariance;

    private Laplace(Prior prior, Eigenpairs pairs) {
        this.prior = prior;
        this.pairs = pairs;
        comm = prior.free().comm();
        precision = prior.precision(0);
        priorCovariance = prior.covariance(0, 1e-8);
    }

    /** The approximation around an optimum, given its active bounds and constraints. Collective. */
    public static Posterior at(ReducedProblem problem, Iterate optimum, int eigenpairs, Consumer<String> progress) {
        return at(problem, optimum, eigenpairs, EXACT, progress);
    }

    static Posterior at(
            ReducedProblem problem, Iterate optimum, int eigenpairs, int mostExact, Consumer<String> progress) {
        Evaluation evaluation = problem.at(optimum.control(), optimum);
        if (!(evaluation instanceof ReducedPoint point)) {
            return new Posterior.Undefined(((Evaluation.Failure) evaluation).reason());
        }
        FreeSet free = offBounds(problem, optimum);
        double[] multipliers = optimum.constraintMultipliers();
        LinearOperator hessian = free.restrict(point.gaussNewtonHessian(new double[multipliers.length], 1e-10));
        Prior prior = Prior.of(free, problem.controlSpace(), point.regularisation(), hessian);
        Eigenpairs pairs = Eigenpairs.of(hessian, prior, eigenpairs, progress);
        if (!Arrays.stream(pairs.values()).allMatch(value -> value > -1)) {
            return new Posterior.Undefined("the regularisation or the Gauss-Newton Hessian is not positive definite");
        }
        progress.accept("uncertainty: variance");
        Laplace laplace = new Laplace(prior, pairs);
        int samples = free.count() <= mostExact ? 0 : SAMPLES;
        double[] variance = samples == 0 ? laplace.exactVariance() : laplace.sampledVariance();
        List<double[]> normals = new ArrayList<>();
        for (int i = 0; i < multipliers.length; i++) {
            Constraint limits = problem.constraints().get(i);
            if (limits.lower() == limits.upper() || laplace.presses(point, i, multipliers[i], limits)) {
                normals.add(free.restrict(point.constraintGradient(i)));
            }
        }
        laplace.condition(variance, normals);
        int kept = Math.min(eigenpairs, pairs.values().length);
        return new Posterior.Gaussian(
                Arrays.copyOf(pairs.values(), kept), pairs.vectors().subList(0, kept), variance, samples);
    }

    /** An interior-point method ends near a limit that is active, and not on it. */
    private static boolean near(double value, double limit, double size) {
        return Math.abs(value - limit) <= 1e-6 * size;
    }

    private static FreeSet offBounds(ReducedProblem problem, Iterate optimum) {
        ControlSpace space = problem.controlSpace();
        double[] control = optimum.control();
        double largest =
                problem.comm().max(Arrays.stream(control).map(Math::abs).max().orElse(0));
        boolean[] free = new boolean[control.length];
        for (int i = 0; i < free.length; i++) {
            double size = Math.min(largest, space.upper()[i] - space.lower()[i]);
            free[i] = !near(control[i], space.lower()[i], size) && !near(control[i], space.upper()[i], size);
        }
        return new FreeSet(problem.comm(), free);
    }

    private boolean presses(ReducedPoint point, int constraint, double multiplier, Constraint limits) {
        double value = point.constraintValues()[constraint];
        double terms = Vectors.norm(comm, point.constraintGradient(constraint)) * Vectors.norm(comm, point.control());
        return multiplier != 0
                && near(value, multiplier > 0 ? limits.upper() : limits.lower(), Math.max(Math.abs(value), terms));
    }

    private double[] exactVariance() {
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
                double[] column = covarianceTimes(unit);
                if (own) {
                    variance[i] = column[i];
                }
            }
        }
        return variance;
    }

    /** Each entry has a relative standard error of at most √(2 / samples). */
    private double[] sampledVariance() {
        double[] variance = new double[prior.free().size()];
        for (int k = 0; k < pairs.values().length; k++) {
            addSquares(variance, 1 / (1 + pairs.values()[k]), pairs.vectors().get(k));
        }
        PriorSampler sampler = new PriorSampler(prior);
        for (int sample = 0; sample < SAMPLES; sample++) {
            addSquares(variance, 1.0 / SAMPLES, project(sampler.get()));
        }
        return variance;
    }

    /** Knowing aᵀd takes C a aᵀC / aᵀC a from the covariance C. */
    private void condition(double[] variance, List<double[]> normals) {
        List<double[]> removed = new ArrayList<>();
        for (double[] normal : normals) {
            double[] column = covarianceTimes(normal);
            double whole = Vectors.dot(comm, normal, column);
            Columns.add(column, -1, removed, shares(removed, normal));
            double left = Vectors.dot(comm, normal, column);
            if (left > 1e-10 * whole) {
                Vectors.scale(column, 1 / Math.sqrt(left));
                addSquares(variance, -1, column);
                removed.add(column);
            }
        }
        Arrays.setAll(variance, i -> Math.max(0, variance[i]));
    }

    private double[] covarianceTimes(double[] x) {
        double[] shares = shares(pairs.vectors(), x);
        double[] spanned = new double[x.length];
        Columns.add(spanned, 1, pairs.vectors(), shares);
        double[] result = project(priorCovariance.times(Vectors.plus(x, -1, precision.times(spanned))));
        Arrays.setAll(shares, k -> shares[k] / (1 + pairs.values()[k]));
        Columns.add(result, 1, pairs.vectors(), shares);
        return result;
    }

    /** Applies Π in place. */
    private double[] project(double[] x) {
        Columns.add(x, -1, pairs.vectors(), shares(pairs.vectors(), precision.times(x)));
        return x;
    }

    private double[] shares(List<double[]> columns, double[] x) {
        return comm.sum(Columns.localDots(columns, x));
    }

    private static void addSquares(double[] sum, double weight, double[] vector) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += weight * vector[i] * vector[i];
        }
    }
}
