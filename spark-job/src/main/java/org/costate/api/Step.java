package org.costate.api;

/**
 * An outer step. {@link Result#history} has more about each.
 *
 * @param iteration 0 for the first guess
 * @param residual the largest of the relative residuals, which must fall below the tolerance
 * @param seconds since the step before
 */
public record Step(int iteration, double objective, double residual, int krylovIterations, double seconds) {}
