package org.costate.problem;

import org.costate.linalg.LinearOperator;

/** The objective's own control block R, from which every reduced-Hessian preconditioner starts. */
public interface Regularisation {
    LinearOperator matrix();

    double[] diagonal();

    /**
     * A symmetric positive definite approximation of the inverse of R + diag(shift), among the free controls. It is zero
     * in the rows and columns of the others. The caller chooses a shift that makes the sum positive definite.
     */
    LinearOperator inverse(double[] shift, boolean[] free);
}
