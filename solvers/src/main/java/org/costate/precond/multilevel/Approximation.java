package org.costate.precond.multilevel;

import org.costate.linalg.LinearOperator;

/**
 * An approximate inverse, with what is known of it.
 *
 * @param work the multiply-adds of one application and one product with the matrix, on the busiest rank
 * @param stable false if a trial showed that it amplifies errors
 * @param definite whether it is symmetric positive definite and the matrix symmetric
 */
public record Approximation(LinearOperator operator, double work, boolean stable, boolean definite) {}
