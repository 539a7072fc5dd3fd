package org.costate.form;

/**
 * One number made of the values that a formula takes at every instant.
 *
 * @param of a function of t, of scalar controls, of integrals at one instant, and of what is final or reduced itself
 */
public record Reduction(Kind kind, Formula of) {
    public enum Kind {
        /** The integral over the time span. */
        OVER_TIME,
        /** The maximum. */
        PEAK,
        /** The value at the end. */
        FINAL
    }

    /** Whether it integrates what is known between the steps too, so that it needs no step's states. */
    public boolean isIntegralWithoutStates() {
        return kind == Kind.OVER_TIME && !of.dependsOn(slot -> slot.is(Slot.Kind.STATE));
    }

    /** Whether it integrates a function of one instant alone, in which nothing is final or reduced itself. */
    public boolean isPlainIntegral() {
        return kind == Kind.OVER_TIME
                && of.reductions().isEmpty()
                && of.integrals().stream().noneMatch(integral -> integral.timing() == Integral.Timing.FINAL);
    }

    public Reduction with(Formula other) {
        return new Reduction(kind, other);
    }
}
