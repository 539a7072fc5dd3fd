package org.costate.nonlinear;

/** The relative residual to which an inexact Newton method solves its linear system (Eisenstat and Walker, 1996). */
public final class Forcing {
    /** The most that a forcing term falls from one step to the next, since one good prediction may be luck. */
    private static final double STEEPEST_FALL = 1e-2;

    /** A prediction this good is no luck: the problem is linear, and one more solve can finish it. */
    private static final double EXACT = 1e-5;

    /** The last step aims this far below the tolerance, since its linear residual is not all of its error. */
    private static final double MARGIN = 0.3;

    private Forcing() {}

    /**
     * Their first choice: solve only as well as the linear model has just predicted. A step that removes most of a
     * large residual is predicted well beside that residual and badly beside what is left, so while the error is large,
     * only the root of the mismatch is trusted.
     *
     * @param reached the residual's norm after the step over that before
     * @param predicted the same for the linear model
     * @param error the relative error after the step
     */
    public static double next(double last, double reached, double predicted, double error) {
        double mismatch = Math.abs(reached - predicted);
        double nonlinearity = Math.max(mismatch, Math.min(Math.sqrt(mismatch), 0.1 * error));
        return mismatch < 1
                ? Math.max(nonlinearity, mismatch < EXACT * last ? EXACT * EXACT : STEEPEST_FALL * last)
                : 1;
    }

    /** A forcing term that is no tighter than the tolerance needs, and no looser than given. */
    public static double within(double forcing, double error, double tolerance, double loosest) {
        return Math.min(loosest, Math.max(forcing, MARGIN * tolerance / error));
    }

    /** Zero where quadratic convergence can meet the tolerance at once, since a tighter solve costs less than another step. */
    static double finishing(double forcing, double error, double tolerance) {
        return error * error <= tolerance ? 0 : forcing;
    }
}
