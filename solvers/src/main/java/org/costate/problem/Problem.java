package org.costate.problem;

import org.costate.linalg.Fields;

/**
 * One rank's view of a steady problem with states u and controls d. Its Lagrangian is f + λᵀc + μᵀg. Evaluations are
 * collective, keep the arrays they are given, and answer a point outside the equations' domain with NaN.
 */
public interface Problem extends ProblemDefinition {

    /** The diagonal of the states' mass matrix, and zero for a state whose diagonal block is zero. */
    double[] stateMass();

    /** The field of each state, which is that of its equation and of its multiplier too. */
    Fields stateFields();

    /** Cheap: each part of the result is computed when first asked for. */
    Linearisation at(double[] state, double[] control);
}
