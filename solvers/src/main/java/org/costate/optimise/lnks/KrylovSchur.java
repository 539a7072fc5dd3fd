package org.costate.optimise.lnks;

import java.util.Locale;
import java.util.function.UnaryOperator;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.SymmetricQmr;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.optimise.kkt.SchurInverse;
import org.costate.team.Settings;

/** Symmetric QMR on the whole KKT system, with a Schur preconditioner (Biros and Ghattas, 2005, part I). */
final class KrylovSchur implements NewtonDirection.KktSolver {
    private static final long serialVersionUID = 1L;

    /** The accuracy of the state solves in P2 and P4 beside that of the step, since QMR takes them for linear operators. */
    private static final double EXACT = 1e-4;

    private static final int UNPRECONDITIONED_LIMIT = 500_000;

    @Override
    public Solution solve(SqpState search, KktMatrix matrix, KktVector rhs, double forcing) {
        KktPoint point = search.point();
        Communicator comm = point.comm();
        KktPreconditionerCache approximations = search.approximations();
        String kind = search.settings().get(Settings.PRECONDITIONER);
        // The block diagonal serves MINRES, but is nothing like the inverse of a saddle point.
        boolean exact = kind.equals("p2")
                || kind.equals("p4")
                || search.settings().get(Settings.STATE_PRECONDITIONER).equals("block-diagonal");
        LinearOperator stateInverse = exact
                ? approximations.stateInverse().within(Math.max(1e-10, EXACT * forcing))
                : approximations.stateInverse().approximate();

        UnaryOperator<KktVector> preconditioner = UnaryOperator.identity();
        int limit = search.settings().get(Settings.MAX_KRYLOV_ITERATIONS);
        if (kind.equals("none")) {
            limit = search.settings().has(Settings.MAX_KRYLOV_ITERATIONS) ? limit : UNPRECONDITIONED_LIMIT;
        } else {
            LinearOperator reducedInverse = approximations.preconditioner(point, matrix.reducedHessian(stateInverse));
            SchurInverse schur = new SchurInverse(point, stateInverse, reducedInverse);
            preconditioner = kind.startsWith("p2") ? schur::twoSolves : r -> schur.fourSolves(matrix.hessian(), r);
        }
        double tolerance = approximations.tightened(forcing);
        Scales scales = search.scales();
        if (!scales.complete()) {
            scales = scales.completedBy(point, matrix.times(preconditioner.apply(rhs)));
        }

        int before = approximations.applications();
        double[] b = rhs.joined(comm);
        double[] x = new double[b.length];
        Convergence convergence = new SymmetricQmr(
                        comm,
                        rhs.operator(comm, matrix::times),
                        rhs.operator(comm, preconditioner),
                        scales.weights(point))
                .solve(
                        b,
                        x,
                        tolerance,
                        limit,
                        (iteration, reduction) -> search.progress(String.format(
                                Locale.ROOT, "KKT iteration %d: %.1e of %.1e", iteration, reduction, tolerance)));
        int applications = exact ? 0 : approximations.applications() - before;
        return new Solution(rhs.split(comm, x), scales, convergence, applications, stateInverse);
    }
}
