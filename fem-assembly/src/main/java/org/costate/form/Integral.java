package org.costate.form;

/** The integral of a scalar over a measure. */
public record Integral(Measure measure, Timing timing, Scalar integrand) {
    /** How an integral of an objective or a constraint counts in a time-dependent case. */
    public enum Timing {
        /** It involves no state and no control in time. Also every integral of the equations and of a steady case. */
        ONCE,
        /** It is integrated over time too. */
        THROUGHOUT,
        /** Likewise, but each level counts once, with the controls of the step that ends there, as a constraint's points do. */
        LEVELS,
        /** It is taken at the end alone. */
        FINAL
    }

    public Integral with(Timing other) {
        return new Integral(measure, other, integrand);
    }

    public Integral with(Scalar other) {
        return new Integral(measure, timing, other);
    }
}
