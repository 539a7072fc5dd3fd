package org.costate.optimise.reduced;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.ConjugateGradients;
import org.costate.optimise.OptimiserOptions;
import org.costate.optimise.SaddleSearch;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.quasinewton.InverseHessian;
import org.costate.optimise.quasinewton.Pairs;
import org.costate.problem.ControlSpace;
import org.costate.team.Safeguard;

/** The steps that a quadratic model of the merit function suggests at one point. Its methods are collective. */
final class Directions {
    /** The CG directions that are kept for conjugation. */
    private static final int KEPT = 100;

    /** The first of those, which hold the outlying modes, span the subspace of a step to the boundary. */
    private static final int SPANNED = 20;

    /** The iterations that go on outside the trust region, to widen that subspace (Gould and others, 1999). */
    private static final int OUTSIDE = 4;

    /** A few controls are solved for in full, since a step that neglects the weakly determined ones leads astray. */
    private static final double FEW_FORCING = 1e-6;

    /** Products with the L-BFGS matrix need no solve, so its systems are solved well. */
    private static final double SECANT_FORCING = 1e-3;

    private final Metric metric;
    private final OptimiserOptions options;
    private final AugmentedLagrangianPoint point;
    private final double[] gradient;
    private final PenaltyHessian penalties;
    private final double forcing;
    private final double radius;
    private final double accuracy;
    private final LinearOperator gaussNewton;
    private final MeshHierarchy hierarchy;
    private final RegularisationInverse regularisationInverse;
    private final Set<Safeguard> safeguards = EnumSet.noneOf(Safeguard.class);
    private Pairs pairs;
    private int iterations;

    Directions(
            Metric metric,
            OptimiserOptions options,
            AugmentedLagrangianPoint point,
            Pairs pairs,
            double forcing,
            double radius,
            MeshHierarchy hierarchy,
            RegularisationInverse regularisationInverse) {
        this.regularisationInverse = regularisationInverse;
        this.hierarchy = hierarchy;
        this.metric = metric;
        this.options = options;
        this.point = point;
        this.pairs = pairs;
        this.forcing = forcing;
        this.radius = radius;
        gradient = point.gradient();
        penalties = PenaltyHessian.at(metric.comm(), point);
        accuracy = Math.max(1e-10, 1e-5 * forcing);
        gaussNewton = point.point().gaussNewtonHessian(point.multipliers(), accuracy);
    }

    /** The L-BFGS pairs, with what the solves so far have added to them. */
    Pairs pairs() {
        return pairs;
    }

    int iterations() {
        return iterations;
    }

    Set<Safeguard> safeguards() {
        return safeguards;
    }

    QuadraticStep find(Curvature curvature) {
        return towardsPenalties(
                switch (curvature) {
                    case NEWTON -> newton(point.adjoint().hessian(accuracy));
                    case GAUSS_NEWTON -> newton(gaussNewton);
                    case SECANT -> quasiNewton();
                });
    }

    /** The last resort, since no projection on the bounds can turn it uphill. It forgets the pairs. */
    QuadraticStep steepest() {
        double[] descent = metric.free(point.control(), gradient).restrict(Vectors.scaled(-1, gradient));
        Subspace line = new Subspace(metric);
        line.add(metric.raised(descent), penalties.matrix(gaussNewton).times(metric.raised(descent)));
        pairs = pairs.cleared();
        return towardsPenalties(line.minimiser(descent, 1));
    }

    /** A step as large as the controls along which the merit function curves downwards, if the point is a saddle. */
    Optional<QuadraticStep> fromSaddle() {
        FreeSet free = metric.free(point.control(), gradient);
        InverseHessian start =
                regularisationInverse.of(free, metric.space(), point.point().regularisation(), gaussNewton);
        return SaddleSearch.find(
                        metric.comm(),
                        free.restrict(penalties.matrix(point.adjoint().hessian(accuracy))),
                        penalties.inverse(start.updated(pairs)),
                        free.noise(start.startDiagonal(), 0).get())
                .map(found -> new QuadraticStep(found.vector(), metric.dot(found.vector(), found.product()), 1, true)
                        .scaled(1 / metric.norm(found.vector())));
    }

    private QuadraticStep newton(LinearOperator hessian) {
        LinearOperator matrix = penalties.matrix(hessian);
        return new BoundedStep(metric, point.control(), gradient, matrix)
                .find(
                        (free, b, tolerance) -> inRegion(
                                free,
                                free.restrict(matrix),
                                b,
                                free.count() <= ControlSpace.FEW ? Math.min(tolerance, FEW_FORCING) : tolerance),
                        forcing);
    }

    /** CG's directions become pairs that precondition later solves (Morales and Nocedal, 2000). */
    private QuadraticStep inRegion(FreeSet free, LinearOperator matrix, double[] b, double tolerance) {
        int[] outside = {0};
        ConjugateGradients.Result result = solve(
                free,
                matrix,
                start(free).updated(pairs),
                b,
                tolerance,
                solution -> Double.isFinite(radius) && metric.norm(solution) > radius && ++outside[0] > OUTSIDE);
        iterations += result.iterations();
        ConjugateGradients.Direction downward = result.downward();
        double length = metric.norm(result.solution());
        if (downward == null) {
            result.directions().stream()
                    .limit(options.pairs())
                    .forEach(found -> remember(
                            found.vector(), free.restrict(penalties.removedFrom(found.product(), found.vector()))));
            if (length <= radius) {
                return interior(result, b);
            }
        }
        safeguards.add(downward == null ? Safeguard.TRUST_REGION : Safeguard.NEGATIVE_CURVATURE);
        Subspace subspace = new Subspace(metric);
        subspace.add(metric.raised(b), matrix.times(metric.raised(b)));
        subspace.add(result.solution(), Vectors.plus(b, -1, result.residual()));
        Stream.concat(Stream.ofNullable(downward), result.directions().stream().limit(SPANNED))
                .forEach(found -> subspace.add(found.vector(), found.product()));
        // Without a radius yet, a step may change the controls by their own size.
        return subspace.minimiser(b, Double.isFinite(radius) ? radius : 1);
    }

    private QuadraticStep quasiNewton() {
        FreeSet all = FreeSet.all(metric.comm(), gradient.length);
        InverseHessian start = start(all);
        if (pairs.isEmpty()) {
            // One product gives the first step its length.
            double[] probe = penalties.inverse(start).times(gradient);
            pairs = pairs.plus(metric.comm(), probe, gaussNewton.times(probe), 1);
        }
        if (pairs.isEmpty()) {
            return steepest();
        }
        if (!metric.bounded()) {
            double[] step = penalties.inverse(start.scaledAndUpdated(pairs)).times(Vectors.scaled(-1, gradient));
            return new QuadraticStep(step, -metric.dot(gradient, step), 0, false);
        }
        LinearOperator matrix = penalties.matrix(start.secantMatrix(pairs));
        BoundedStep.Solver solver = (free, b, tolerance) -> interior(
                solve(free, free.restrict(matrix), start.within(free).updated(pairs), b, tolerance, solution -> false),
                b);
        return new BoundedStep(metric, point.control(), gradient, matrix).find(solver, SECANT_FORCING);
    }

    private QuadraticStep interior(ConjugateGradients.Result result, double[] b) {
        return new QuadraticStep(
                result.solution(),
                metric.dot(result.solution(), Vectors.plus(b, -1, result.residual())),
                metric.dualNorm(result.residual()) / metric.dualNorm(b),
                false);
    }

    private InverseHessian start(FreeSet free) {
        ReducedPoint at = point.point();
        InverseHessian start = regularisationInverse.of(free, metric.space(), at.regularisation(), gaussNewton);
        if (free.count() == FreeSet.all(metric.comm(), gradient.length).count()) {
            start = Multigrid.of(start, at.control(), hierarchy.levels().get())
                    .map(start::startingFrom)
                    .orElse(start);
        }
        return options.lbfgsStart() == OptimiserOptions.LbfgsStart.FRANKEL ? start.frankel(gaussNewton) : start;
    }

    /** The residual is measured as the gradient is. In the norm of stale pairs, one iteration can seem to remove it. */
    private ConjugateGradients.Result solve(
            FreeSet free,
            LinearOperator matrix,
            LinearOperator inverse,
            double[] b,
            double tolerance,
            Predicate<double[]> enough) {
        int limit = (int) Math.min(options.mostKrylov(), 3 * free.count());
        return new ConjugateGradients(metric.comm(), matrix, penalties.inverse(inverse), KEPT)
                .solve(
                        b,
                        tolerance,
                        limit,
                        (residual, preconditioned) -> Math.pow(metric.dualNorm(residual), 2),
                        enough);
    }

    private void remember(double[] step, double[] change) {
        pairs = pairs.plus(metric.comm(), step, change, options.pairs());
    }

    /**
     * The least point along the step of the model with the penalties that the step switches on. Backtracking would stop
     * short of such a limit, time after time, and never feel its curvature.
     */
    private QuadraticStep towardsPenalties(QuadraticStep step) {
        double slope = metric.dot(gradient, step.vector());
        double length = 1;
        for (int i = 0; i < point.penalties().size(); i++) {
            Penalty penalty = point.penalties().get(i);
            double value = point.value(i);
            double rate = metric.dot(point.normals().get(i), step.vector());
            if (slope < 0 && !penalty.active(value) && penalty.active(value + length * rate)) {
                double pull = penalty.estimate(value + length * rate) * rate + slope * (1 - length);
                length -= Math.max(0, pull / (penalty.weight() * rate * rate - slope));
            }
        }
        return step.scaled(length);
    }
}
