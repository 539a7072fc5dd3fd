package org.costate.optimise.lnks;

import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Gmres;
import org.costate.linalg.krylov.Monitor;
import org.costate.linalg.krylov.SymmetricQmr;
import org.costate.optimise.OptimiserOptions;
import org.costate.precond.state.PreconditionerOptions;

/** The Krylov methods for a KKT system. */
enum KktKrylov {
    /** It needs a symmetric preconditioner, and holds only a few vectors. */
    QMR,
    /** It holds two vectors for each iteration. On an indefinite system it needs fewer, since its residual never rises. */
    GMRES;

    /** Of the memory that one set of factors may take. GMRES saves about a sixth of the iterations, which is worth no more. */
    private static final double SHARE_OF_FACTORS = 0.25;

    /** Collective: whether the vectors of GMRES, with this many entries here, are a small matter beside the heap. */
    static boolean gmresFits(Communicator comm, int entries, OptimiserOptions options) {
        return 2.0 * Gmres.RESTART * Double.BYTES * comm.max(entries)
                <= SHARE_OF_FACTORS
                        * PreconditionerOptions.of(options.settings()).bytesForFactors(comm);
    }

    /**
     * Collective: overwrites x.
     *
     * @param weights of the residual's rows
     * @param applied the preconditioner times b
     */
    Convergence solve(
            Communicator comm,
            LinearOperator matrix,
            LinearOperator preconditioner,
            double[] weights,
            double[] b,
            double[] applied,
            double[] x,
            double tolerance,
            int limit,
            Monitor monitor) {
        if (this == QMR) {
            return new SymmetricQmr(comm, matrix, preconditioner, weights)
                    .solve(b, applied, x, tolerance, limit, monitor);
        }
        return new Gmres(comm, matrix, preconditioner)
                .weighted(weights)
                .stoppingWhen(monitor)
                .solve(b, applied, x, tolerance, limit);
    }
}
