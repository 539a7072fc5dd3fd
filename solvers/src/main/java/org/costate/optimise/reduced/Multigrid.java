package org.costate.optimise.reduced;

import java.util.List;
import java.util.Optional;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.ConjugateGradients;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.quasinewton.InverseHessian;
import org.costate.optimise.quasinewton.Pairs;

/**
 * The preconditioner of Drăgănescu and Dupont (2008) for a reduced Hessian H = R + a smoothing part. Coarse controls
 * hold what the data see, and R alone governs the rest. With the prolongation P and Q = I - P (PᵀR P)⁻¹ PᵀR,
 *
 * <pre>H⁻¹ ≈ P H_c⁻¹ Pᵀ + Q R⁻¹ Qᵀ</pre>
 *
 * H_c is the Gauss-Newton Hessian of the coarser problem. A V-cycle would be only as good as the coarsest mesh, so its
 * systems are solved by CG with this preconditioner of the next level (the K-cycle of Notay and Vassilevski, 2008).
 */
final class Multigrid {
    private static final double COARSE_TOLERANCE = 1e-3;
    private static final double PRODUCT_ACCURACY = 1e-7;

    /** H multiplies what the projection leaves of a smooth control by its largest eigenvalue beside R. */
    private static final double PROJECTION_TOLERANCE = 1e-6;

    private static final double ROUGH_TOLERANCE = 1e-2;
    private static final int MOST_ITERATIONS = 200;

    private final Communicator comm;
    private final InverseHessian fine;
    private final LinearOperator prolongation;
    private final LinearOperator hessian;
    private final InverseHessian coarse;
    private final LinearOperator cycle;

    /** The directions of earlier coarse solves, which make the later ones short. */
    private Pairs pairs = Pairs.NONE;

    private Multigrid(InverseHessian fine, List<MeshHierarchy.Level> levels, ReducedPoint point) {
        this.fine = fine;
        ReducedProblem problem = levels.get(0).problem();
        comm = problem.comm();
        prolongation = levels.get(0).prolongation();
        hessian = point.gaussNewtonHessian(new double[problem.constraints().size()], PRODUCT_ACCURACY);
        FreeSet all = FreeSet.all(comm, point.control().length);
        coarse = InverseHessian.of(all, problem.controlSpace(), point.regularisation(), hessian);
        cycle = of(coarse, point.control(), levels.subList(1, levels.size())).orElse(coarse);
    }

    /**
     * Collective. There is none without a coarser level, or if the equations cannot be solved there.
     *
     * @param regularisation R⁻¹ with every control free
     */
    static Optional<LinearOperator> of(
            InverseHessian regularisation, double[] control, List<MeshHierarchy.Level> levels) {
        if (levels.isEmpty()) {
            return Optional.empty();
        }
        MeshHierarchy.Level level = levels.get(0);
        if (!(level.problem().at(level.injection().apply(control), level.start()) instanceof ReducedPoint point)) {
            return Optional.empty();
        }
        return Optional.of(
                LinearOperator.symmetric(control.length, new Multigrid(regularisation, levels, point)::apply));
    }

    private void apply(double[] x, double[] y) {
        LinearOperator r = fine.startMatrix();
        double[] restricted = prolongation.transposeTimes(x);
        double[] rough = Vectors.plus(x, -1, r.times(prolongation.times(project(restricted))));
        double[] response = solve(r, fine, rough, ROUGH_TOLERANCE).solution();
        double[] smooth =
                Vectors.plus(solveCoarse(restricted), -1, project(prolongation.transposeTimes(r.times(response))));
        prolongation.apply(smooth, y);
        Vectors.add(y, 1, response);
    }

    /** (PᵀR P)⁻¹ b. */
    private double[] project(double[] b) {
        LinearOperator r = fine.startMatrix();
        LinearOperator galerkin = LinearOperator.symmetric(
                b.length, (x, y) -> prolongation.applyTranspose(r.times(prolongation.times(x)), y));
        return solve(galerkin, coarse, b, PROJECTION_TOLERANCE).solution();
    }

    private double[] solveCoarse(double[] b) {
        ConjugateGradients.Result result =
                solve(hessian, coarse.startingFrom(cycle).updated(pairs), b, COARSE_TOLERANCE);
        for (ConjugateGradients.Direction found : result.directions()) {
            if (pairs.list().size() < MOST_ITERATIONS) {
                pairs = pairs.plus(comm, found.vector(), found.product(), MOST_ITERATIONS);
            }
        }
        return result.negativeCurvature() ? coarse.times(b) : result.solution();
    }

    private ConjugateGradients.Result solve(
            LinearOperator matrix, LinearOperator inverse, double[] b, double tolerance) {
        return new ConjugateGradients(comm, matrix, inverse, MOST_ITERATIONS).solve(b, tolerance, MOST_ITERATIONS);
    }
}
