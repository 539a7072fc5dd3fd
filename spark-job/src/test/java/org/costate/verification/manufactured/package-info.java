/**
 * A seeded generator of well-posed problems whose solutions are known, and the verdicts on solving them.
 *
 * <p>A family states its equations without dimensions, on a box of length 1, with exact fields of order 1 that lie in
 * the finite element spaces. The data are what those fields leave in the equations, so the discrete solution equals
 * them to rounding. An optimum is made likewise, by linear terms in the objective. Units are put on last.
 */
package org.costate.verification.manufactured;
