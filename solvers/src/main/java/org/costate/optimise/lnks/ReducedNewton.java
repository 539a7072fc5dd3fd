package org.costate.optimise.lnks;

import java.util.Arrays;
import java.util.Locale;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.SymmetricQmr;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.optimise.kkt.SchurInverse;
import org.costate.team.Settings;

/**
 * N-RSQP (Biros and Ghattas, 2005, part I, algorithm 2): block elimination of the KKT system, with a Krylov solve on
 * the reduced Hessian whose every product takes two state solves.
 */
final class ReducedNewton implements NewtonDirection.KktSolver {
    private static final long serialVersionUID = 1L;

    @Override
    public Solution solve(SqpState search, KktMatrix matrix, KktVector rhs, double forcing) {
        KktPoint point = search.point();
        LinearOperator stateInverse = search.approximations().stateInverse().within(Math.max(1e-10, 1e-3 * forcing));
        LinearOperator hessian = matrix.reducedHessian(stateInverse);
        LinearOperator withBarrier = hessian.shifted(point.controls().curvature());
        SymmetricQmr krylov = new SymmetricQmr(
                point.comm(),
                LinearOperator.symmetric(hessian.rows(), (x, y) -> {
                    withBarrier.apply(x, y);
                    point.withoutHeld(y);
                }),
                search.approximations().preconditioner(point, hessian),
                Arrays.stream(point.problem().controlSpace().massDiagonal())
                        .map(mass -> 1 / Math.sqrt(mass))
                        .toArray());
        int limit = search.settings().get(Settings.MAX_KRYLOV_ITERATIONS);
        int[] iterations = {0};
        LinearOperator reducedInverse = LinearOperator.symmetric(
                hessian.rows(),
                (b, x) -> krylov.solve(
                        point.withoutHeld(b.clone()),
                        x,
                        0.1 * forcing,
                        limit,
                        (iteration, reduction) -> search.progress(
                                String.format(Locale.ROOT, "reduced iteration %d: %.1e", ++iterations[0], reduction))));
        KktVector step = new SchurInverse(point, stateInverse, reducedInverse).fourSolves(matrix.hessian(), rhs);
        Scales scales = search.scales().completedBy(point, search.imageOfControls(step));
        return new Solution(step, scales, new Convergence(iterations[0], 0.1 * forcing, true), 0, stateInverse);
    }
}
