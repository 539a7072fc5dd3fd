package org.costate.optimise.reduced;

import java.util.Optional;
import org.costate.linalg.Vectors;

/**
 * A search along the projection of a step on the bounds. It backtracks to sufficient decrease, and goes further while
 * the slope stays steep. Where the decrease drowns in rounding, the slopes decide instead (the approximate Wolfe
 * conditions of Hager and Zhang, 2005).
 */
final class ProjectedLineSearch {
    private static final double DECREASE = 1e-4;
    private static final double STEEP = 0.9;
    private static final int MOST_BACKTRACKS = 30;
    private static final int MOST_EXTENSIONS = 8;

    private final ReducedProblem problem;
    private final Metric metric;
    private final AugmentedLagrangianPoint from;
    private final double[] gradient;
    private final double[] step;
    private final double rounding;
    private String safeguard = "";

    /** An accepted trial, at this multiple of the step. */
    record Found(AugmentedLagrangianPoint position, double length, String safeguard) {}

    /** A trial point, with the change of the merit function that its gradient predicted and the one that came. */
    private record Trial(Evaluation evaluation, double[] move, double predicted, double change) {}

    /** {@code rounding} is the change of the merit function below which it is not to be trusted. */
    ProjectedLineSearch(
            ReducedProblem problem, Metric metric, AugmentedLagrangianPoint from, double[] step, double rounding) {
        this.problem = problem;
        this.metric = metric;
        this.from = from;
        this.gradient = from.gradient();
        this.step = step;
        this.rounding = rounding;
    }

    Optional<Found> search(double firstLength) {
        double length = firstLength;
        for (int backtracks = 0; backtracks < MOST_BACKTRACKS; backtracks++) {
            Trial trial = attempt(length);
            Optional<AugmentedLagrangianPoint> accepted = judge(trial);
            if (accepted.isPresent()) {
                Found found = new Found(accepted.get(), length, safeguard);
                return Optional.of(backtracks == 0 ? extend(found, trial) : found);
            }
            if (metric.norm(trial.move()) <= 1e-15 * metric.norm(from.control())) {
                break;
            }
            boolean solved = Double.isFinite(trial.change());
            if (!solved && trial.predicted() < 0) {
                safeguard = "unsolvable-trial";
            } else if (safeguard.isEmpty()) {
                safeguard = "backtrack";
            }
            double parabola = trial.predicted() / (2 * (trial.predicted() - trial.change()));
            length *= solved && parabola > 0 ? Math.max(0.1, Math.min(0.5, parabola)) : 0.3;
        }
        return Optional.empty();
    }

    private Found extend(Found first, Trial firstTrial) {
        Found best = first;
        Trial last = firstTrial;
        for (int extensions = 0; extensions < MOST_EXTENSIONS; extensions++) {
            if (metric.dot(best.position().gradient(), last.move()) >= STEEP * last.predicted()) {
                break;
            }
            Trial trial = attempt(4 * best.length());
            Optional<AugmentedLagrangianPoint> accepted =
                    trial.change() < last.change() ? judge(trial) : Optional.empty();
            if (accepted.isEmpty()) {
                break;
            }
            best = new Found(accepted.get(), 4 * best.length(), "extend");
            last = trial;
        }
        return best;
    }

    private Trial attempt(double length) {
        double[] control = metric.space().project(Vectors.plus(from.control(), length, step));
        double[] move = Vectors.plus(control, -1, from.control());
        double predicted = metric.dot(gradient, move);
        Evaluation evaluation = predicted < 0
                ? problem.at(control, from.adjoint().iterate())
                : new Evaluation.Failure("the bounds turn the step uphill");
        double change = evaluation instanceof ReducedPoint point
                ? AugmentedLagrangianPoint.merit(point, from.penalties()) - from.merit()
                : Double.NaN;
        return new Trial(evaluation, move, predicted, change);
    }

    private Optional<AugmentedLagrangianPoint> judge(Trial trial) {
        if (!(trial.evaluation() instanceof ReducedPoint point) || !Double.isFinite(trial.change())) {
            return Optional.empty();
        }
        boolean drowned = Math.abs(trial.change()) <= rounding && -trial.predicted() <= rounding;
        if (!drowned && trial.change() > DECREASE * trial.predicted()) {
            return Optional.empty();
        }
        AugmentedLagrangianPoint position = AugmentedLagrangianPoint.at(point, from.penalties());
        double slope = metric.dot(position.gradient(), trial.move());
        boolean accepted = Double.isFinite(slope) && (!drowned || slope <= -0.8 * trial.predicted());
        return accepted ? Optional.of(position) : Optional.empty();
    }
}
