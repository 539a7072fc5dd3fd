package org.costate.nonlinear;

/**
 * How {@link StateSolver} spends its work.
 *
 * @param forcing the most of its residual that a Newton step's linear solve leaves, unless the tolerance needs less
 * @param shortest the least share of a Newton step that is tried before steps in pseudo-time
 * @param stagnant an error below this that a step fails to halve is taken for rounding
 * @param trustsLastSolve whether the last linear solve vouches for its Jacobian and preconditioner. They then judge the
 *     next point with no further solve, and make the next step for as long as steps are tiny and converge
 */
public record NewtonOptions(
        double tolerance, double forcing, double shortest, double stagnant, boolean trustsLastSolve) {
    /** For any first guess. A step in pseudo-time does better than a crawl, so half a Newton step is the least. */
    public static NewtonOptions of(double tolerance) {
        return new NewtonOptions(tolerance, 1, 0.5, 0, false);
    }

    /**
     * For a guess near the solution and a tolerance near rounding, as in a time step. Tight linear solves then save
     * assemblies, and the tolerance has digits to spare for an error that is only estimated. Terms that cancel unseen by
     * the Jacobian can raise the level of rounding, by up to nine digits. Such equations hold a mass matrix already, so
     * shorter Newton steps come before pseudo-time.
     */
    public static NewtonOptions nearSolution(double tolerance) {
        return new NewtonOptions(tolerance, 1e-6, 1e-3, 1e-7, true);
    }
}
