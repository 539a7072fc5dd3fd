package org.costate.optimise.pointwise;

import java.io.Serializable;

/**
 * When the multipliers of pointwise constraints are updated, and how their penalties' weights grow.
 *
 * @param mostSteps the steps after which they are updated in any case
 * @param contraction the share of the violation that an update may leave before the weight grows
 * @param growth the factor by which it then grows
 */
public record MultiplierSchedule(int mostSteps, double contraction, double growth) implements Serializable {
    /** A Newton step has the penalty's curvature, so a large weight costs it only a few more changes of the active points. */
    public static final MultiplierSchedule NEWTON = new MultiplierSchedule(12, 0.05, 10);

    /** A method of first order slows as the root of the weight, so that grows only when it must. */
    public static final MultiplierSchedule FIRST_ORDER = new MultiplierSchedule(20, 0.5, 2);
}
