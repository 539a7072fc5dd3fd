package org.costate.optimise.reduced;

import java.util.Arrays;
import java.util.Optional;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.ConjugateGradients;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.quasinewton.InverseHessian;
import org.costate.optimise.quasinewton.Pairs;
import org.costate.team.Settings;

/** The search for a descent direction of the merit function at one position. */
final class Directions {
    /** The CG directions that are kept for conjugation. */
    private static final int KEPT = 100;

    /** Products with the L-BFGS matrix need no solve, so its systems are solved well. */
    private static final double SECANT_FORCING = 1e-3;

    private final Metric metric;
    private final Settings settings;
    private final AugmentedLagrangianPoint position;
    private final double[] gradient;
    private final PenaltyHessian stiffening;
    private final double forcing;
    private final double accuracy;
    private final LinearOperator gaussNewton;
    private final MeshHierarchy hierarchy;
    private Pairs pairs;
    private int iterations;

    Directions(
            Metric metric,
            Settings settings,
            AugmentedLagrangianPoint position,
            Pairs pairs,
            double forcing,
            MeshHierarchy hierarchy) {
        this.hierarchy = hierarchy;
        this.metric = metric;
        this.settings = settings;
        this.position = position;
        this.pairs = pairs;
        this.forcing = forcing;
        gradient = position.gradient();
        stiffening = PenaltyHessian.at(metric.comm(), position);
        accuracy = Math.max(1e-10, 1e-5 * forcing);
        gaussNewton = position.point().gaussNewtonHessian(position.multipliers(), accuracy);
    }

    /** Where CG meets negative curvature, Newton falls back on Gauss-Newton, and that on L-BFGS. */
    ReducedDirection find(Curvature curvature) {
        return switch (curvature) {
            case NEWTON ->
                newton(position.adjoint().hessian(accuracy))
                        .map(step -> direction(step, ""))
                        .orElseGet(() -> gaussNewton("gauss-newton"));
            case GAUSS_NEWTON -> gaussNewton("");
            case SECANT -> direction(quasiNewton(), "");
        };
    }

    /** The last resort, since no projection on the bounds can turn it uphill. It forgets the pairs. */
    ReducedDirection steepest() {
        double[] step = metric.free(position.control(), gradient).restrict(gradient);
        Arrays.setAll(step, i -> -step[i] / metric.space().massDiagonal()[i]);
        double curvature =
                Math.abs(metric.dot(step, stiffening.matrix(gaussNewton).times(step)));
        Vectors.scale(step, curvature > 0 ? -metric.dot(gradient, step) / curvature : 1);
        pairs = Pairs.NONE;
        return direction(step, "steepest-descent");
    }

    private ReducedDirection gaussNewton(String safeguard) {
        return newton(gaussNewton)
                .map(step -> direction(step, safeguard))
                .orElseGet(() -> direction(quasiNewton(), "negative-curvature"));
    }

    private ReducedDirection direction(double[] step, String safeguard) {
        return new ReducedDirection(Vectors.scaled(lengthToPenalties(step), step), pairs, iterations, safeguard);
    }

    /** CG's directions become pairs that precondition later solves (Morales and Nocedal, 2000). */
    private Optional<double[]> newton(LinearOperator hessian) {
        LinearOperator matrix = stiffening.matrix(hessian);
        BoundedStep.Solver solver = (free, rightSide, tolerance) -> {
            ConjugateGradients.Result result = solve(free, matrix, start(free).updated(pairs), rightSide, tolerance);
            iterations += result.iterations();
            if (result.negativeCurvature()) {
                return Optional.empty();
            }
            result.directions().stream()
                    .limit(settings.get(Settings.LBFGS_PAIRS))
                    .forEach(found -> remember(
                            found.vector(), free.restrict(stiffening.removedFrom(found.product(), found.vector()))));
            return Optional.of(result.solution());
        };
        return new BoundedStep(metric, position.control(), gradient, matrix).find(solver, forcing);
    }

    private double[] quasiNewton() {
        FreeSet all = FreeSet.all(metric.comm(), gradient.length);
        InverseHessian start = start(all);
        if (pairs.isEmpty()) {
            // One product gives the first step its length.
            double[] probe = stiffening.inverse(start).times(gradient);
            pairs = pairs.plus(metric.comm(), probe, gaussNewton.times(probe), 1);
        }
        if (!metric.bounded()) {
            return stiffening.inverse(start.scaledAndUpdated(pairs)).times(Vectors.scaled(-1, gradient));
        }
        LinearOperator matrix = stiffening.matrix(start.secantMatrix(pairs));
        BoundedStep.Solver solver = (free, rightSide, tolerance) ->
                Optional.of(solve(free, matrix, start.within(free).updated(pairs), rightSide, tolerance)
                        .solution());
        return new BoundedStep(metric, position.control(), gradient, matrix)
                .find(solver, SECANT_FORCING)
                .orElseThrow();
    }

    private InverseHessian start(FreeSet free) {
        ReducedPoint point = position.point();
        InverseHessian start = InverseHessian.of(free, metric.space(), point.regularisation(), gaussNewton);
        if (free.count() == FreeSet.all(metric.comm(), gradient.length).count()) {
            start = Multigrid.of(start, point.control(), hierarchy.levels().get())
                    .map(start::startingFrom)
                    .orElse(start);
        }
        return settings.get(Settings.LBFGS_START).equals("frankel") ? start.frankel(gaussNewton) : start;
    }

    /** The residual is measured as the gradient is. In the norm of stale pairs, one iteration can seem to remove it. */
    private ConjugateGradients.Result solve(
            FreeSet free, LinearOperator matrix, LinearOperator inverse, double[] rightSide, double tolerance) {
        int limit = (int) Math.min(settings.get(Settings.MAX_KRYLOV_ITERATIONS), 3 * free.count());
        return new ConjugateGradients(metric.comm(), free.restrict(matrix), stiffening.inverse(inverse), KEPT)
                .solve(
                        rightSide,
                        tolerance,
                        limit,
                        (residual, preconditioned) -> Math.pow(metric.dualNorm(residual), 2));
    }

    private void remember(double[] step, double[] change) {
        pairs = pairs.plus(metric.comm(), step, change, settings.get(Settings.LBFGS_PAIRS));
    }

    /**
     * The least point along the step of the model with the penalties that the step switches on. Backtracking would stop
     * short of such a limit, time after time, and never feel its curvature.
     */
    private double lengthToPenalties(double[] step) {
        double slope = metric.dot(gradient, step);
        double length = 1;
        for (int i = 0; i < position.penalties().size(); i++) {
            Penalty penalty = position.penalties().get(i);
            double value = position.value(i);
            double rate = metric.dot(position.normals().get(i), step);
            if (slope < 0 && !penalty.active(value) && penalty.active(value + length * rate)) {
                double pull = penalty.estimate(value + length * rate) * rate + slope * (1 - length);
                length -= Math.max(0, pull / (penalty.weight() * rate * rate - slope));
            }
        }
        return length;
    }
}
