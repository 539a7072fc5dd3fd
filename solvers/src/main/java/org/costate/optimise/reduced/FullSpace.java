package org.costate.optimise.reduced;

import org.costate.linalg.Fields;
import org.costate.linalg.LinearOperator;
import org.costate.optimise.ReducedHessian;

/**
 * The blocks of the KKT matrix at a point whose states and multipliers are solved.
 *
 * @param reduced its Schur complement, which holds W and A_d
 * @param preconditioner a fixed approximation of the state Jacobian's inverse
 */
public record FullSpace(
        ReducedHessian reduced, LinearOperator stateJacobian, LinearOperator preconditioner, Fields stateFields) {}
