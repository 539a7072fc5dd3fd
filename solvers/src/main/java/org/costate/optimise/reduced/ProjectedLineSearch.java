package org.costate.optimise.reduced;

import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.linalg.Rounding;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.SolverWork;
import org.costate.problem.ControlSpace;
import org.costate.team.Safeguard;
import org.jspecify.annotations.Nullable;

/**
 * A search along the projection of a step on the bounds, for a point at which the merit function falls by a fair share
 * of what its model promised. Backtracking from a rejected trust-region step saves solving for another (Nocedal and Yuan,
 * 1998). Where the decrease drowns in rounding, the slopes at both ends give it instead (Hager and Zhang, 2005).
 *
 * @param sizes the present size of each control
 * @param rounding the change of the merit function below which it is not to be trusted
 */
record ProjectedLineSearch(
        ReducedProblem problem,
        Metric metric,
        AugmentedLagrangianPoint from,
        QuadraticStep step,
        double[] sizes,
        double rounding,
        SolverWork work) {
    /** The least agreement, that is, the actual decrease over the model's. */
    private static final double FAIR = 0.02;

    /** A move of this share of a control's size is a leap, and needs a model that errs by no more than this share. */
    private static final double LEAP = 0.1;

    /** A step that leaves less than this share of the room to a bound has as good as landed on it. */
    private static final double NEAR = 0.25;

    private static final double STEEP = 0.9;
    private static final int MOST_BACKTRACKS = 30;
    private static final int MOST_DROWNED = 5;
    private static final int MOST_EXTENSIONS = 8;

    /** An accepted trial, at this multiple of the step. */
    record Found(
            AugmentedLagrangianPoint point, double length, double agreement, boolean drowned, boolean metUnsolvable) {}

    /** A trial point, with the change of the merit function by its slope, by its model and in fact. */
    private record Trial(
            double length,
            @Nullable ReducedPoint point,
            double[] move,
            double linear,
            double predicted,
            double change) {}

    Optional<Found> search(double firstLength) {
        boolean unsolvable = false;
        int drownedTrials = 0;
        double length = firstLength;
        for (int backtracks = 0; backtracks < MOST_BACKTRACKS; backtracks++) {
            Trial trial = attempt(length);
            Optional<Found> found = judge(trial, unsolvable);
            boolean leaps = found.isPresent() && leapsOntoBounds(trial, found.get());
            if (found.isPresent() && !leaps) {
                if (backtracks > 0) {
                    work.note(unsolvable ? Safeguard.UNSOLVABLE_TRIAL : Safeguard.BACKTRACK);
                }
                return found;
            }
            // A few trials in a row whose slopes disagree, with all else drowned, show that the gradient is noise.
            drownedTrials += Math.abs(trial.change()) <= rounding && -trial.predicted() <= rounding && !leaps ? 1 : 0;
            if (drownedTrials > MOST_DROWNED
                    || metric.norm(trial.move()) <= Rounding.LEVEL * metric.norm(from.control())) {
                break;
            }
            unsolvable |= trial.predicted() < 0 && !Double.isFinite(trial.change());
            double parabola = trial.linear() / (2 * (trial.linear() - trial.change()));
            length *= leaps ? 0.5 : parabola > 0 ? Math.max(0.1, Math.min(0.5, parabola)) : 0.3;
        }
        return Optional.empty();
    }

    /** Goes further while the slope stays steep, since a secant pair needs curvature. It stops short of new bounds. */
    Found extended(Found first) {
        Found best = first;
        for (int extensions = 0; extensions < MOST_EXTENSIONS; extensions++) {
            double[] move = Vectors.plus(best.point().control(), -1, from.control());
            if (metric.dot(best.point().gradientFrom(from), move) >= STEEP * metric.dot(from.gradient(), move)) {
                break;
            }
            Trial trial = attempt(4 * best.length());
            ReducedPoint reached = trial.point();
            if (reached == null
                    || nearsBounds(reached.control())
                    || !(from.merit() + trial.change() < best.point().merit())) {
                break;
            }
            AugmentedLagrangianPoint next = AugmentedLagrangianPoint.at(from.space(), reached, from.penalties());
            if (!Double.isFinite(metric.dualNorm(next.gradient()))) {
                break;
            }
            best = new Found(next, trial.length(), 1, false, false);
            work.note(Safeguard.EXTEND);
        }
        return best;
    }

    private Trial attempt(double length) {
        double[] control = metric.space().project(Vectors.plus(from.control(), length, step.vector()));
        double[] move = Vectors.plus(control, -1, from.control());
        double linear = metric.dot(from.gradient(), move);
        // The curvature is that of the whole step, which may overstate it for a projected one.
        double quadratic = length * length * step.curvature() / 2;
        double predicted = linear + Math.min(quadratic, Math.abs(linear) / 2);
        ReducedPoint point =
                predicted < 0 && problem.at(control, from.adjoint().iterate()) instanceof ReducedPoint solved
                        ? solved
                        : null;
        double change = point == null ? Double.NaN : from.merit(point) - from.merit();
        return new Trial(length, point, move, linear, predicted, change);
    }

    /**
     * A long step onto bounds may pass over the valley of the optimum, and land in a corner that holds it fast. It is taken
     * only if the model has predicted both the value and the slope at its end.
     */
    private boolean leapsOntoBounds(Trial trial, Found found) {
        double[] moves = metric.space().fields().largest(trial.move());
        double slope = metric.dot(found.point().gradientFrom(from), trial.move());
        double slopeError = (slope - (2 * trial.predicted() - trial.linear())) / trial.linear();
        return Math.max(Math.abs(found.agreement() - 1), Math.abs(slopeError)) > LEAP
                && IntStream.range(0, moves.length).anyMatch(f -> moves[f] > LEAP * sizes[f])
                && nearsBounds(found.point().control());
    }

    private boolean nearsBounds(double[] control) {
        ControlSpace space = metric.space();
        return metric.comm()
                .any(IntStream.range(0, control.length)
                        .anyMatch(i -> control[i] - space.lower()[i] < NEAR * (from.control()[i] - space.lower()[i])
                                || space.upper()[i] - control[i] < NEAR * (space.upper()[i] - from.control()[i])));
    }

    private Optional<Found> judge(Trial trial, boolean unsolvable) {
        ReducedPoint reached = trial.point();
        boolean drowned = Math.abs(trial.change()) <= rounding && -trial.predicted() <= rounding;
        if (reached == null || !(drowned || trial.change() <= FAIR * trial.predicted())) {
            return Optional.empty();
        }
        AugmentedLagrangianPoint point = AugmentedLagrangianPoint.at(from.space(), reached, from.penalties());
        double slope = metric.dot(point.gradientFrom(from), trial.move());
        double agreement = (drowned ? (trial.linear() + slope) / 2 : trial.change()) / trial.predicted();
        return Double.isFinite(slope) && agreement >= FAIR
                ? Optional.of(new Found(point, trial.length(), agreement, drowned, unsolvable))
                : Optional.empty();
    }
}
