package org.costate.linalg;

/** What double precision can resolve. */
public final class Rounding {
    /** The spacing of doubles at 1. */
    public static final double EPSILON = Math.ulp(1.0);

    /** A sum that is this small beside its terms is rounding: each of some hundred terms errs by a few units. */
    public static final double LEVEL = 64 * EPSILON;

    /**
     * A quantity that is a smaller share than this of the terms that make it is measured against that share, since it
     * may be zero. The default tolerance then asks for 1e-13 of the terms, which rounding still allows.
     */
    public static final double RESOLUTION = 1e-5;

    private Rounding() {}
}
