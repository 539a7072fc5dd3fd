package org.costate.steady;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.costate.assembly.Lazy;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.problem.Hessian;
import org.costate.problem.HessianBlocks;

/** The Lagrangian's Hessian as sparse matrices, each assembled when first asked for. */
final class AssembledHessian implements Hessian {
    private final Lazy<DistributedMatrix> stateState;
    private final Lazy<DistributedMatrix> stateControl;
    private final Lazy<DistributedMatrix> controlControl;

    /** @param withCurvature adds to W_dd what nonlinear Dirichlet values give */
    AssembledHessian(KktBlocks blocks, KktBlocks.Point at, UnaryOperator<DistributedMatrix> withCurvature) {
        stateState = new Lazy<>(() -> blocks.stateState.get().at(at));
        stateControl = new Lazy<>(() -> blocks.stateControl.get().at(at));
        controlControl =
                new Lazy<>(() -> withCurvature.apply(blocks.controlControl.get().at(at)));
    }

    @Override
    public LinearOperator stateState() {
        return stateState.get();
    }

    @Override
    public LinearOperator stateControl() {
        return stateControl.get();
    }

    @Override
    public LinearOperator controlControl() {
        return controlControl.get();
    }

    @Override
    public void kktProduct(
            LinearOperator stateJacobian, double[] u, double[] multiplier, double[] adjoint, double[] equations) {
        if (stateJacobian instanceof DistributedMatrix assembled) {
            assembled.kktProduct(stateState.get(), u, multiplier, adjoint, equations);
        } else {
            Hessian.super.kktProduct(stateJacobian, u, multiplier, adjoint, equations);
        }
    }

    @Override
    public Optional<HessianBlocks> assembled() {
        return Optional.of(new HessianBlocks(stateState.get(), stateControl.get(), controlControl.get()));
    }
}
