package org.costate.precond;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.costate.linalg.ForwardingOperator;
import org.costate.linalg.LinearOperator;

/** See {@link Preconditioner#mapped}. */
record MappedPreconditioner(Preconditioner plain, LinearOperator action, UnaryOperator<LinearOperator> change)
        implements Preconditioner, ForwardingOperator {
    @Override
    public PreconditionerKind kind() {
        return plain.kind();
    }

    @Override
    public boolean stable() {
        return plain.stable();
    }

    @Override
    public boolean definite() {
        return false;
    }

    @Override
    public Optional<Preconditioner> stronger() {
        return plain.stronger().map(next -> next.mapped(change));
    }

    @Override
    public double strongerCost() {
        return plain.strongerCost();
    }
}
