package org.costate.nonlinear;

import org.costate.linalg.Equilibration;
import org.costate.linalg.Rounding;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;

/**
 * Many solves with one matrix or its transpose, as time steps need. With the matrix's own LU, a solve is one substitution
 * and nothing else. How accurate that is depends on the factors and hardly on the right side, so only the first, second,
 * fourth and so on are checked. If one falls short, a Krylov method finishes it and takes all later ones.
 */
public final class RepeatedSolves {
    /** A solve that leaves more of its residual than this has failed, whatever was asked of it. */
    private static final double UNSOLVED = 1e-3;

    /** A substitution is as good as a Krylov method could make it if it leaves this share of the right side. */
    private static final double EXACT = 1e-12;

    /**
     * A solution with its status.
     *
     * @param residual beside the right side or, where rounding stops the solve short of its tolerance, beside each row's
     *     terms. For a substitution that was not checked, it is the largest of those that were
     */
    public record Solved(double[] x, double residual, NewtonStatus status) {}

    private final JacobianSolver jacobian;
    private final JacobianSolver.LinearSystem system;
    private int substitutions;
    private double largestResidual;
    private boolean inexact;

    public RepeatedSolves(JacobianSolver jacobian, boolean transposed) {
        this.jacobian = jacobian;
        system = transposed ? jacobian.adjoint() : jacobian.forward();
    }

    /** Collective: for one of a sequence of matrices, from the best combination of the solutions before. It joins them. */
    public Solved solve(double[] b, double tolerance, RecentSolutions recent) {
        Solved solved = recent.isEmpty() || jacobian.hasOwnLu() ? solve(b, tolerance) : from(recent, b, tolerance);
        recent.add(solved.x);
        return solved;
    }

    /** A guess that meets the tolerance is still corrected, or the errors of successive guesses would add up. */
    private Solved from(RecentSolutions recent, double[] b, double tolerance) {
        Equilibration scales = recent.scales(system, b);
        double[] guess = recent.nearest(system, scales, b);
        double[] rest = residual(b, guess);
        double left = scales.residualNorm(rest) / scales.residualNorm(b);
        if (!(left < 1 - UNSOLVED)) {
            return solve(b, tolerance);
        }
        Solved correction = solve(rest, Math.min(0.5, tolerance / left));
        return new Solved(Vectors.plus(guess, 1, correction.x), left * correction.residual, correction.status);
    }

    /** Collective. */
    public Solved solve(double[] b, double tolerance) {
        double norm = Vectors.norm(system.fields().comm(), b);
        if (norm == 0 || !Double.isFinite(norm)) {
            return new Solved(
                    new double[b.length], norm, norm == 0 ? NewtonStatus.CONVERGED : NewtonStatus.NOT_A_NUMBER);
        }
        double[] x = system.estimate(b);
        if (!inexact && jacobian.hasOwnLu()) {
            inexact = Integer.bitCount(++substitutions) == 1 && !passes(b, x);
            if (!inexact) {
                return new Solved(x, largestResidual, NewtonStatus.CONVERGED);
            }
        }
        JacobianSolver.Solution solution = system.solve(b, x, null, tolerance);
        Convergence result = solution.convergence();
        if (!result.reached() && !(result.reduction() <= UNSOLVED)) {
            boolean finite = Double.isFinite(result.reduction());
            return new Solved(x, result.reduction(), finite ? NewtonStatus.LINEAR_FAILURE : NewtonStatus.NOT_A_NUMBER);
        }
        x = solution.x();
        boolean rounding = result.reached() && result.reduction() > tolerance;
        return new Solved(
                x, rounding ? scales(b, x).backwardError(residual(b, x)) : result.reduction(), NewtonStatus.CONVERGED);
    }

    /**
     * Factors of a singular matrix give a huge solution, beside whose terms any residual is small. So rounding excuses a
     * residual only if it is a small part of the right side too.
     */
    private boolean passes(double[] b, double[] x) {
        Equilibration scales = scales(b, x);
        double[] residual = residual(b, x);
        double reduction = scales.residualNorm(residual) / scales.residualNorm(b);
        double backward = scales.backwardError(residual);
        boolean passes = reduction <= EXACT || (backward <= Rounding.LEVEL && reduction <= UNSOLVED);
        if (passes) {
            largestResidual = Math.max(largestResidual, reduction <= EXACT ? reduction : backward);
        }
        return passes;
    }

    private Equilibration scales(double[] b, double[] x) {
        return system.scales(system.fields().largest(x), Vectors.absolute(b));
    }

    private double[] residual(double[] b, double[] x) {
        return Vectors.plus(b, -1, system.times(x));
    }
}
