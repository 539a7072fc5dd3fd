package org.costate.optimise.mma;

import java.io.Serializable;
import org.costate.team.StepRecord;

/**
 * When a run is finished. Its error must be within the tolerance. The default tolerance is so loose that the error may pass it
 * while a design is still changing, so such a run goes on until the objective has settled too.
 *
 * @param settle whether to wait for that
 * @param lastStep the number of the last step that is allowed, which waits for nothing
 */
record Stopping(double tolerance, boolean settle, int lastStep) implements Serializable {
    /** The objective has settled if this many steps like the last would change it by less than the tolerance. */
    private static final int HORIZON = 100;

    /** Two digits beyond the objective's own error, and never looser than the usual tolerance of a simulation. */
    double stateTolerance() {
        return Math.min(1e-8, tolerance * tolerance / 100);
    }

    /**
     * For a step after one that lowered the Lagrangian by this share of the objective: a digit beyond that gain, and enough
     * for the step's objective to be given.
     */
    double stateTolerance(double fall) {
        return Math.max(stateTolerance(), Math.min(StepRecord.SOLVED, Math.min(tolerance, fall) / 10));
    }

    /**
     * An exact fit falls by a large share of itself to the end, so an error of the tolerance's square is enough too.
     *
     * @param fall of the Lagrangian in the last step, beside the objective
     */
    boolean isMet(double error, double fall, int step) {
        return error <= tolerance
                && (!settle || step >= lastStep || HORIZON * fall <= tolerance || error <= tolerance * tolerance);
    }
}
