package org.costate.optimise.reduced;

/**
 * When a run has converged.
 *
 * @param tolerance for the gradient beside the terms that cancel in it
 * @param strict for all else: a method's looser default applies only where it is safe
 */
record Goal(double tolerance, double strict) {
    /** Tighter, since a violation changes the objective in proportion, and a gradient only by its square. */
    double feasibility() {
        return Math.max(0.1 * strict, 1e-13);
    }
}
