package org.costate.optimise.interior;

import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Columns;
import org.costate.nonlinear.SolverWork;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.team.Safeguard;

/**
 * A search along a Newton step for a point at which its model still holds. The barrier keeps the step within the limits, and is
 * known exactly. So the search asks only that the Lagrangian does not bend up much more than the model does, which is Armijo's
 * rule, and that the soft inequalities stay near their tangents. A linear-quadratic problem passes at once.
 *
 * @param sizes for each inequality, a change of its value that counts as large
 * @param rounding the change of the Lagrangian below which it is not to be trusted
 */
record InteriorSearch(
        ReducedProblem problem,
        PrimalDualPoint from,
        NewtonSystem.Step step,
        double[] sizes,
        double rounding,
        SolverWork work) {
    /** The share of the model's descent that the bending may take back. */
    private static final double BENDING = 0.9;

    /** The share of its size by which a step may carry an inequality further beyond its limit than it should. */
    private static final double OVERSHOOT = 0.25;

    /** A slack follows its inequality's true value, but not below this share of what the step planned. */
    private static final double LEAST_SLACK = 0.1;

    private static final int MOST_BACKTRACKS = 12;

    record Found(PrimalDualPoint point, double length) {}

    /** Collective. */
    Optional<Found> run() {
        double length = step.length();
        for (int backtracks = 0; backtracks < MOST_BACKTRACKS && length > 0 && step.dualLength() > 0; backtracks++) {
            Optional<PrimalDualPoint> trial = attempt(length);
            if (trial.isPresent() && agrees(trial.get(), length)) {
                return Optional.of(new Found(trial.get().with(slacks(trial.get(), length)), length));
            }
            work.note(trial.isPresent() ? Safeguard.BACKTRACK : Safeguard.UNSOLVABLE_TRIAL);
            length *= trial.isPresent() ? 0.5 : 0.25;
        }
        return Optional.empty();
    }

    private Optional<PrimalDualPoint> attempt(double length) {
        double dualLength = step.dualLength() * length / step.length();
        double[] multipliers = from.at().multipliers().clone();
        Vectors.moveTowards(multipliers, dualLength, step.multipliers());
        return PrimalDualPoint.of(
                problem,
                from.inequalities(),
                problem.controlSpace().project(Vectors.plus(from.at().control(), length, step.control())),
                from.at().adjoint().iterate(),
                Vectors.plus(from.duals(), dualLength, step.duals()),
                multipliers);
    }

    private boolean agrees(PrimalDualPoint trial, double length) {
        Communicator comm = problem.comm();
        Inequalities inequalities = from.inequalities();
        double bending =
                smooth(trial) - smooth(from) - length * Vectors.dot(comm, from.plainGradient(), step.control());
        bending += inequalities.sum(j -> j < inequalities.soft() ? trial.duals()[j] * departure(trial, length, j) : 0);
        double[] rates = comm.sum(Columns.localDots(from.at().normals(), step.control()));
        for (int k = 0; k < rates.length; k++) {
            double moved =
                    trial.at().point().constraintValues()[k] - from.at().point().constraintValues()[k];
            bending += problem.constraints().get(k).isEquation()
                    ? trial.at().multipliers()[k] * (moved - length * rates[k])
                    : 0;
        }
        boolean overshoots = comm.any(IntStream.range(0, inequalities.soft())
                .anyMatch(j -> !(departure(trial, length, j) - planned(length, j) <= OVERSHOOT * sizes[j])));
        return !overshoots && bending <= BENDING * length * step.curvature() + rounding;
    }

    /** An inequality that has bent beyond its slack gets one as large as the excess, so that τ falls no faster than that error. */
    private double[] slacks(PrimalDualPoint trial, double length) {
        double[] slacks = Vectors.plus(from.slacks(), length, step.slacks());
        for (int j = 0; j < from.inequalities().soft(); j++) {
            slacks[j] = Math.max(LEAST_SLACK * slacks[j], Math.abs(slacks[j] - departure(trial, length, j)));
        }
        return slacks;
    }

    private double planned(double length, int j) {
        return from.slacks()[j] + length * step.slacks()[j];
    }

    /** Of a soft inequality from its tangent. */
    private double departure(PrimalDualPoint trial, double length, int j) {
        return trial.values().all()[j] - from.values().all()[j] - length * step.changes()[j];
    }

    private double smooth(PrimalDualPoint point) {
        return point.objective() - problem.controlSpace().l1Cost(point.at().control());
    }
}
