package org.costate.nonlinear;

import org.costate.linalg.Equilibration;
import org.costate.linalg.Vectors;
import org.costate.problem.StateLinearisation;
import org.jspecify.annotations.Nullable;

/**
 * A few whole Newton steps that may raise the residual, kept only if they end below where they began (Chamberlain and
 * others, 1982). When a slender body bends far, the first step stretches it and its residual rises a thousandfold, though
 * the next steps undo that at once. Shortened steps would follow that curved valley in hundreds.
 */
final class Watchdog {
    /** Newton's method takes this many steps from a right angle of bending. */
    private static final int MOST_STEPS = 12;

    private static final double FORCING = 1e-4;

    /** Corrections that grow to this multiple of the first one diverge. */
    private static final double DIVERGENT = 10;

    /** @param point null if the steps did not make good the rise */
    record Result<P>(@Nullable P point, JacobianSolver jacobian, double left, int krylovIterations) {}

    private Watchdog() {}

    /**
     * Collective.
     *
     * @param first the Newton step from there, which is to be subtracted
     */
    static <P extends StateLinearisation> Result<P> run(
            StateEquations<P> equations, P from, JacobianSolver near, Equilibration scales, double[] first) {
        JacobianSolver jacobian = near;
        P point = from;
        double[] step = first;
        int iterations = 0;
        for (int k = 0; k < MOST_STEPS && scales.stepNorm(step) <= DIVERGENT * scales.stepNorm(first); k++) {
            point = equations.at(Vectors.plus(point.state(), -1, step));
            double left = scales.residualNorm(point.residual()) / scales.residualNorm(from.residual());
            if (left < 1) {
                return new Result<>(point, jacobian, left, iterations);
            }
            if (!Double.isFinite(left)) {
                break;
            }
            jacobian = jacobian.movedTo(point);
            JacobianSolver.Solution next = jacobian.forward().solve(point.residual(), FORCING);
            iterations += next.convergence().iterations();
            if (!next.convergence().reached()) {
                break;
            }
            step = next.x();
        }
        return new Result<>(null, near, 1, iterations);
    }
}
