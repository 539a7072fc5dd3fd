package org.costate.optimise.lnks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Monitor;
import org.costate.linalg.krylov.SymmetricQmr;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.optimise.kkt.SchurInverse;

/**
 * N-RSQP (Biros and Ghattas, 2005, part I, algorithm 2): block elimination of the KKT system, with a Krylov solve on
 * the reduced Hessian whose every product takes two state solves.
 */
final class ReducedNewton implements NewtonDirection.KktSolver {
    private static final long serialVersionUID = 1L;

    /** Its status is the true residual of the whole system, whatever the solves within have reported. */
    @Override
    public Solution solve(Direction.Subproblem subproblem, KktMatrix matrix) {
        KktPoint point = subproblem.point();
        Communicator comm = point.comm();
        double forcing = subproblem.forcing();
        LinearOperator stateInverse = subproblem.jacobian().within(Math.max(1e-10, 1e-3 * forcing));
        LinearOperator hessian = matrix.reducedHessian(stateInverse);
        LinearOperator withBarrier = hessian.shifted(point.controls().curvature());
        KktVector rhs = subproblem.rightSide();
        SymmetricQmr krylov = new SymmetricQmr(
                comm,
                LinearOperator.symmetric(hessian.rows(), (x, y) -> {
                    withBarrier.apply(x, y);
                    point.withoutHeld(y);
                }),
                subproblem.cache().preconditioner(point, hessian),
                Arrays.stream(subproblem.cache().space().massDiagonal())
                        .map(mass -> 1 / Math.sqrt(mass))
                        .toArray());
        Monitor monitor = (iteration, reduction) -> {
            subproblem
                    .progress()
                    .accept(String.format(Locale.ROOT, "reduced iteration %d: %.1e", iteration, reduction));
            return subproblem.hopeless(iteration, reduction);
        };
        List<Convergence> solves = new ArrayList<>();
        LinearOperator reducedInverse = LinearOperator.symmetric(
                hessian.rows(),
                (b, x) -> solves.add(krylov.solve(
                        point.withoutHeld(b.clone()),
                        x,
                        0.1 * forcing,
                        subproblem.options().mostKrylov(),
                        monitor)));
        KktVector step = new SchurInverse(point, stateInverse, reducedInverse).fourSolves(matrix.hessian(), rhs);

        KktScales scales = subproblem.scalesFor(step);
        double[] left = Vectors.plus(matrix.times(step).joined(comm), -1, rhs.joined(comm));
        double reduction = scales.norm(comm, rhs.split(comm, left)) / scales.norm(comm, rhs);
        int iterations = solves.stream().mapToInt(Convergence::iterations).sum();
        return new Solution(step, scales, new Convergence(iterations, reduction, reduction <= forcing), stateInverse);
    }
}
