package org.costate.linalg.krylov;

/**
 * How far a Krylov solve came.
 *
 * @param reduction the final residual norm over the first
 * @param reached whether that meets the tolerance
 */
public record Convergence(int iterations, double reduction, boolean reached) {}
