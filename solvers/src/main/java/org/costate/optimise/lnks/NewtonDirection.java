package org.costate.optimise.lnks;

import java.io.Serializable;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;

/**
 * A Newton or Gauss-Newton step K p = -h, however it is solved. The step is refused if the reduced Hessian curves
 * downwards along it; otherwise that product with the Hessian becomes an L-BFGS pair.
 *
 * @param damping the share of the equations' curvature that is left out: 0 for Newton, and 1 for Gauss-Newton
 */
record NewtonDirection(KktSolver solver, double damping) implements Direction {
    /** Solves the linear system of a step. */
    interface KktSolver extends Serializable {
        /** @param stateInverse the one that its reduced Hessian was made with */
        record Solution(
                KktVector step,
                Scales scales,
                Convergence convergence,
                int applications,
                LinearOperator stateInverse) {}

        Solution solve(SqpState search, KktMatrix matrix, KktVector rhs, double forcing);
    }

    boolean gaussNewton() {
        return damping == 1;
    }

    @Override
    public String name() {
        return gaussNewton() ? "gauss-newton" : damping > 0 ? "damped-newton" : "newton";
    }

    @Override
    public double shortest() {
        return gaussNewton() ? 1e-4 : damping > 0 ? 0.05 : 0.2;
    }

    @Override
    public Found find(SqpState search, double forcing) {
        KktMatrix matrix = gaussNewton() ? search.convexMatrix() : KktMatrix.damped(search.point(), damping);
        KktSolver.Solution solution =
                solver.solve(search, matrix, search.residual().scaled(-1), forcing);
        Convergence linear = solution.convergence();
        String flaw = !(linear.reduction() < 0.9)
                ? "krylov-failed"
                : convex(search, matrix, solution) ? "" : "negative-curvature";
        return new Found(
                solution.step(),
                solution.scales(),
                linear.iterations(),
                solution.applications(),
                linear.reduction(),
                flaw);
    }

    private static boolean convex(SqpState search, KktMatrix matrix, KktSolver.Solution solution) {
        KktPoint point = search.point();
        double[] step = solution.step().control();
        double[] change = matrix.reducedHessian(solution.stateInverse()).times(step);
        search.approximations().learn(point, step, change);
        if (curvature(point, solution.step(), change) >= 0) {
            return true;
        }
        // Approximate state solves can show negative curvature where there is none.
        LinearOperator accurate = search.approximations().stateInverse().within(1e-4);
        return curvature(point, solution.step(), matrix.reducedHessian(accurate).times(step)) >= 0;
    }

    /** pᵀ(W_z + Σ)p, plus what the constraints resist the step with. */
    private static double curvature(KktPoint point, KktVector step, double[] change) {
        double[] barrier = LinearOperator.diagonal(point.controls().curvature()).times(step.control());
        double curvature = Vectors.dot(point.comm(), step.control(), Vectors.plus(change, 1, barrier));
        double[] moved = KktMatrix.constraintChange(point, step);
        for (int k = 0; k < moved.length; k++) {
            curvature += Math.abs(moved[k] * step.constraint()[k]);
        }
        return curvature;
    }
}
