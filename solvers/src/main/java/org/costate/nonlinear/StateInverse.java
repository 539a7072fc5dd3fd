package org.costate.nonlinear;

import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Definite;

/** Solves with a state Jacobian or its transpose to a tolerance, and counts the work. */
public final class StateInverse {
    private static final int LIMIT = 500;

    private final Communicator comm;
    private final LinearOperator jacobian;
    private final LinearOperator preconditioner;
    private int iterations;

    public StateInverse(Communicator comm, LinearOperator jacobian, LinearOperator preconditioner) {
        this.comm = comm;
        this.jacobian = jacobian;
        this.preconditioner = preconditioner;
    }

    /** The inverse, as an operator that is linear only to this tolerance. */
    public LinearOperator within(double tolerance) {

        return LinearOperator.of(
                jacobian.columns(),
                jacobian.rows(),
                (b, x) -> count(Definite.solve(comm, jacobian, preconditioner, b, x, tolerance, LIMIT)),
                (b, x) -> count(Definite.solve(
                        comm, jacobian.transpose(), preconditioner.transpose(), b, x, tolerance, LIMIT)));
    }

    /** The preconditioner alone: a fixed linear operator. */
    public LinearOperator approximate() {
        return LinearOperator.of(
                jacobian.columns(),
                jacobian.rows(),
                (b, x) -> {
                    iterations++;
                    preconditioner.apply(b, x);
                },
                (b, x) -> {
                    iterations++;
                    preconditioner.applyTranspose(b, x);
                });
    }

    /** The applications of the preconditioner so far. */
    public int iterations() {
        return iterations;
    }

    private void count(Convergence convergence) {
        iterations += convergence.iterations();
    }
}
