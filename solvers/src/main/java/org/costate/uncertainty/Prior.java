package org.costate.uncertainty;

import java.util.Arrays;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.ConjugateGradients;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.quasinewton.InverseHessian;
import org.costate.problem.ControlSpace;
import org.costate.problem.Regularisation;

/**
 * The prior's precision B among the free controls. It is the regularisation plus a trace of a diagonal D, so that a
 * singular one still gives a posterior wherever the data do.
 *
 * @param diagonal D, which is that of the regularisation, or the Hessian's scale where that is zero
 */
record Prior(FreeSet free, Regularisation regularisation, double[] diagonal) {
    private static final double TRACE = 1e-10;
    private static final int MOST_ITERATIONS = 300;
    private static final int KEPT = 10;

    static Prior of(FreeSet free, ControlSpace space, Regularisation regularisation, LinearOperator hessian) {
        return new Prior(
                free,
                regularisation,
                InverseHessian.of(free, space, regularisation, hessian).startDiagonal());
    }

    /** B + shift · D. */
    LinearOperator precision(double shift) {
        return free.restrict(regularisation.matrix().shifted(Vectors.scaled(TRACE + shift, diagonal)));
    }

    /** (B + shift · D)⁻¹, to a tolerance. Its products are NaN if the regularisation proves indefinite. */
    LinearOperator covariance(double shift, double tolerance) {
        // Multigrid in single precision cannot resolve a smaller shift of a singular matrix.
        double[] safeShift = Vectors.scaled(Math.max(1e-6, shift), diagonal);
        ConjugateGradients solver = new ConjugateGradients(
                free.comm(), precision(shift), regularisation.inverse(safeShift, free.free()), KEPT);
        return LinearOperator.symmetric(free.size(), (b, x) -> {
            ConjugateGradients.Result result = solver.solve(free.restrict(b), tolerance, MOST_ITERATIONS);
            Arrays.setAll(x, i -> result.negativeCurvature() ? Double.NaN : result.solution()[i]);
        });
    }
}
