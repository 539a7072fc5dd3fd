package org.costate.linalg.krylov;

import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;

/** Marks a preconditioner as symmetric positive definite, and its matrix as symmetric. */
public record Definite(LinearOperator operator) implements LinearOperator {
    /** Solves by MINRES if the preconditioner bears this mark, and otherwise by GMRES. */
    public static Convergence solve(
            Communicator comm,
            LinearOperator matrix,
            LinearOperator preconditioner,
            double[] b,
            double[] x,
            double tolerance,
            int limit) {
        return preconditioner instanceof Definite
                        || preconditioner instanceof org.costate.precond.Preconditioner given && given.definite()
                ? new Minres(comm, matrix, preconditioner).solve(b, x, tolerance, limit)
                : new Gmres(comm, matrix, preconditioner).solve(b, x, tolerance, limit);
    }

    @Override
    public int rows() {
        return operator.rows();
    }

    @Override
    public int columns() {
        return operator.columns();
    }

    @Override
    public void apply(double[] x, double[] y) {
        operator.apply(x, y);
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        operator.apply(x, y);
    }

    @Override
    public LinearOperator transpose() {
        return this;
    }
}
