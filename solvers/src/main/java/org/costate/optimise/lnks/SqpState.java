package org.costate.optimise.lnks;

import org.costate.nonlinear.FirstSizes;
import org.costate.optimise.ControlSizes;
import org.costate.optimise.Progress;
import org.costate.problem.Problem;
import org.costate.team.Memory;

/**
 * The numbers that a full-space solve carries from step to step. With the iterate and its slacks they are all of its
 * state, and all are stored.
 *
 * @param barrier τ, or NaN while the iterate is the first guess, which may lie on its bounds
 * @param penalty that of the merit function
 * @param riseBelow the error below which the merit function may rise again
 * @param poorSteps the steps in a row that were short, left the equations wholly unsolved, or gained little where Newton's
 *     direction was refused
 */
record SqpState(
        double barrier,
        double penalty,
        double forcing,
        double riseBelow,
        int poorSteps,
        Progress progress,
        FirstSizes stateSizes,
        ControlSizes controlSizes) {

    static SqpState recall(Memory memory, Problem problem, double[] control) {
        return new SqpState(
                memory.get("barrier", Double.NaN),
                memory.get("penalty", 0),
                memory.get("forcing", 1),
                memory.get("rise_below", Double.POSITIVE_INFINITY),
                (int) memory.get("poor_steps", 0),
                Progress.recall(memory),
                FirstSizes.recall(memory, problem.stateFields()),
                ControlSizes.recall(memory, problem.controlSpace(), control));
    }

    Memory into(Memory memory) {
        return progress.into(stateSizes.into(controlSizes.into(memory)))
                .with("barrier", barrier)
                .with("penalty", penalty)
                .with("forcing", forcing)
                .with("rise_below", riseBelow)
                .with("poor_steps", poorSteps);
    }

    boolean interior() {
        return !Double.isNaN(barrier);
    }

    SqpState withBarrier(double tau) {
        return new SqpState(tau, penalty, forcing, riseBelow, poorSteps, progress, stateSizes, controlSizes);
    }

    SqpState withSizes(FirstSizes states, ControlSizes controls) {
        return new SqpState(barrier, penalty, forcing, riseBelow, poorSteps, progress, states, controls);
    }

    SqpState with(Progress other) {
        return new SqpState(barrier, penalty, forcing, riseBelow, poorSteps, other, stateSizes, controlSizes);
    }
}
