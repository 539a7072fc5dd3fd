package org.costate.steady;

import org.costate.assembly.Priors;
import org.costate.linalg.LinearOperator;
import org.costate.problem.Hessian;

/** A Hessian with the priors' precision in its control block. That has no matrix, so no assembled blocks are offered. */
record PriorHessian(Hessian others, Priors priors) implements Hessian {
    @Override
    public LinearOperator stateState() {
        return others.stateState();
    }

    @Override
    public LinearOperator stateControl() {
        return others.stateControl();
    }

    @Override
    public LinearOperator controlControl() {
        return priors.addedTo(others.controlControl());
    }

    @Override
    public void kktProduct(
            LinearOperator stateJacobian, double[] u, double[] multiplier, double[] adjoint, double[] equations) {
        others.kktProduct(stateJacobian, u, multiplier, adjoint, equations);
    }
}
