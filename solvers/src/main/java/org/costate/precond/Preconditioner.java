package org.costate.precond;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.costate.linalg.LinearOperator;

/** A fixed linear approximation of a matrix's inverse, with its exact transpose, that knows what could replace it. */
public interface Preconditioner extends LinearOperator {
    PreconditionerKind kind();

    /** False if its own trial showed that it amplifies errors. */
    boolean stable();

    /** Whether it is symmetric positive definite and its matrix symmetric, so that MINRES serves. */
    boolean definite();

    /**
     * Collective: the same matrix by the next stronger kind that fits in memory, from which later factorisations start
     * too, unless it is dear and this one is unstable. There is none above the LU, or if the user chose the kind.
     */
    Optional<Preconditioner> stronger();

    /** Collective: the estimated cost of {@link #stronger} in applications of this one, or infinity without one. */
    double strongerCost();

    /** With a change to its action, and to that of every stronger one. The result is not taken to be definite. */
    default Preconditioner mapped(UnaryOperator<LinearOperator> change) {
        return new MappedPreconditioner(this, change.apply(this), change);
    }

    /** One that nothing can replace. */
    static Preconditioner fixed(LinearOperator operator, PreconditionerKind kind) {
        return new FixedPreconditioner(operator, kind);
    }
}
