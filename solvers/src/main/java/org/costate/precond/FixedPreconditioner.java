package org.costate.precond;

import java.util.Optional;
import org.costate.linalg.ForwardingOperator;
import org.costate.linalg.LinearOperator;

/** See {@link Preconditioner#fixed}. */
record FixedPreconditioner(LinearOperator action, PreconditionerKind kind)
        implements Preconditioner, ForwardingOperator {
    @Override
    public boolean stable() {
        return true;
    }

    @Override
    public boolean definite() {
        return kind == PreconditionerKind.BLOCK_DIAGONAL;
    }

    @Override
    public Optional<Preconditioner> stronger() {
        return Optional.empty();
    }

    @Override
    public double strongerCost() {
        return Double.POSITIVE_INFINITY;
    }
}
