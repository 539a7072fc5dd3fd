package org.costate.problem;

import org.costate.linalg.Matrix;
import org.costate.precond.Preconditioner;

/** Equations c(u) = 0 and their Jacobian at one point. It never changes, and its arrays must not be written to. */
public interface StateLinearisation {
    double[] state();

    /** c. */
    double[] residual();

    /** For each entry of c, the magnitudes of its terms, such as the sum of those of the cells' contributions to it. */
    double[] residualMagnitudes();

    /** ∂c/∂u. */
    Matrix stateJacobian();

    /** Collective: a new approximation of the inverse of ∂c/∂u + diag(shift), unless that matrix never changes. */
    Preconditioner statePreconditioner(double[] shift);
}
