package org.costate.nonlinear;

import java.io.Serializable;
import org.costate.linalg.Fields;
import org.costate.team.Memory;

/**
 * All that Newton's method on the equations carries from step to step, beside the states.
 *
 * @param lastCorrection {@link EquationError#correction} before the last step, or NaN before the first
 * @param idleSteps the steps in a row that have neither lowered the residual nor moved the states by much
 * @param watchdogFailed whether whole steps have been tried in vain, so that they are not tried again
 */
record NewtonState(
        double forcing,
        double lastCorrection,
        int idleSteps,
        boolean watchdogFailed,
        PseudoTime pseudoTime,
        FirstSizes firstSizes)
        implements Serializable {

    static NewtonState recall(Memory memory, Fields fields) {
        return new NewtonState(
                memory.get("newton_forcing", 1),
                memory.get("newton_last_correction", Double.NaN),
                (int) memory.get("newton_idle_steps", 0),
                memory.get("newton_watchdog_failed", 0) > 0,
                PseudoTime.recall(memory, fields),
                FirstSizes.recall(memory, fields));
    }

    Memory memory() {
        return firstSizes
                .into(pseudoTime.into(Memory.EMPTY))
                .with("newton_forcing", forcing)
                .with("newton_last_correction", lastCorrection)
                .with("newton_idle_steps", idleSteps)
                .with("newton_watchdog_failed", watchdogFailed ? 1 : 0);
    }

    boolean atFirstGuess() {
        return Double.isNaN(lastCorrection);
    }

    /** With another time step, which needs no accurate solve. */
    NewtonState with(PseudoTime other) {
        return new NewtonState(1, lastCorrection, idleSteps, watchdogFailed, other, firstSizes);
    }

    NewtonState afterFailedWatchdog() {
        return new NewtonState(forcing, lastCorrection, idleSteps, true, pseudoTime, firstSizes);
    }

    NewtonState with(FirstSizes other) {
        return new NewtonState(forcing, lastCorrection, idleSteps, watchdogFailed, pseudoTime, other);
    }
}
