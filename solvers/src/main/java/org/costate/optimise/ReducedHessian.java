package org.costate.optimise;

import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.problem.Hessian;

/** Zᵀ W Z with Z = [-A_s⁻¹ A_d; I], for an exact or an approximate A_s⁻¹. */
public record ReducedHessian(Hessian hessian, LinearOperator controlJacobian, LinearOperator stateInverse)
        implements LinearOperator {
    @Override
    public int rows() {
        return controlJacobian.columns();
    }

    @Override
    public int columns() {
        return rows();
    }

    @Override
    public void apply(double[] d, double[] y) {
        double[] u = stateInverse.times(controlJacobian.times(Vectors.scaled(-1, d)));
        double[] pull = hessian.stateState().times(u);
        Vectors.add(pull, 1, hessian.stateControl().times(d));
        hessian.controlControl().apply(d, y);
        Vectors.add(y, 1, hessian.stateControl().transposeTimes(u));
        Vectors.add(y, -1, controlJacobian.transposeTimes(stateInverse.transposeTimes(pull)));
    }

    @Override
    public void applyTranspose(double[] d, double[] y) {
        apply(d, y);
    }
}
