package org.costate.problem;

import java.util.Optional;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;

/** The blocks W of the Lagrangian's Hessian. */
public interface Hessian {
    /** W_ss. */
    LinearOperator stateState();

    /** W_sd, whose transpose is W_ds. */
    LinearOperator stateControl();

    /** W_dd. */
    LinearOperator controlControl();

    /**
     * The large part of a KKT product: {@code adjoint} = W_ss u + A_sᵀ λ and {@code equations} = A_s u. Assembled matrices
     * do it in one pass.
     */
    default void kktProduct(
            LinearOperator stateJacobian, double[] u, double[] multiplier, double[] adjoint, double[] equations) {
        stateState().apply(u, adjoint);
        stateJacobian.applyTranspose(multiplier, equations);
        Vectors.add(adjoint, 1, equations);
        stateJacobian.apply(u, equations);
    }

    /** Collective. There are none if the blocks are known only by their action. */
    default Optional<HessianBlocks> assembled() {
        return Optional.empty();
    }
}
