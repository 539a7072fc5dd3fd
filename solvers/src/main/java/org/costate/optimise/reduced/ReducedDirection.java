package org.costate.optimise.reduced;

import org.costate.optimise.quasinewton.Pairs;

/**
 * A descent direction for the merit function.
 *
 * @param pairs the L-BFGS pairs, with what finding the direction has added to them
 * @param safeguard empty, or what stood in for the method's own direction
 */
record ReducedDirection(double[] step, Pairs pairs, int krylovIterations, String safeguard) {}
