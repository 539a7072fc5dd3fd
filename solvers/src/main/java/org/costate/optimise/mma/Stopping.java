package org.costate.optimise.mma;

import java.io.Serializable;

/**
 * When a run is finished. Its error must be within the tolerance. The default tolerance is so loose that the error may pass it
 * while a design is still changing, so such a run goes on until the objective has settled too.
 *
 * @param settle whether to wait for that
 * @param lastStep the number of the last step that is allowed, which waits for nothing
 */
record Stopping(double tolerance, boolean settle, int lastStep) implements Serializable {
    /**
     * Near a minimum the objective's error is about the square of the gradient's. An exact fit falls by a large share of itself
     * to the end, so there the error has to reach that square.
     *
     * @param fall of the Lagrangian in the last step, beside the objective
     */
    boolean isMet(double error, double fall, int step) {
        return error <= tolerance && (!settle || step >= lastStep || Math.min(error, fall) <= tolerance * tolerance);
    }
}
