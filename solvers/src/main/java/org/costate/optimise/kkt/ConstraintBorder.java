package org.costate.optimise.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.dense.Netlib;
import org.costate.problem.Gradient;
import org.netlib.util.intW;

/**
 * The control block B bordered by the constraints' reduced gradients z = G_d - A_dᵀ w, with w = A_s⁻ᵀ G_s. It solves [B
 * z; zᵀ -D] by the Schur complement zᵀB⁻¹z + D, which has a row for each constraint.
 */
final class ConstraintBorder {
    /** Keeps the complement definite when constraints repeat each other. */
    private static final double RIDGE = 1e-12;

    private final KktPoint point;
    private final LinearOperator controlInverse;
    private final List<double[]> adjoints = new ArrayList<>();
    private final List<double[]> gradients = new ArrayList<>();
    private final List<double[]> responses = new ArrayList<>();
    private final double[] cholesky;
    private final int count;

    ConstraintBorder(KktPoint point, LinearOperator stateInverse, LinearOperator controlInverse) {
        this.point = point;
        this.controlInverse = controlInverse;
        count = point.constraintMultipliers().length;
        for (int k = 0; k < count; k++) {
            Gradient gradient = point.linearisation().constraintGradient(k);
            adjoints.add(stateInverse.transposeTimes(gradient.state()));
            gradients.add(Vectors.plus(
                    gradient.control(),
                    -1,
                    point.linearisation().controlJacobian().transposeTimes(adjoints.get(k))));
            responses.add(controlInverse.times(gradients.get(k)));
        }
        cholesky = new double[count * count];
        if (count > 0) {
            factorise();
        }
    }

    List<double[]> reducedGradients() {
        return gradients;
    }

    /**
     * Finishes a Schur solve whose states have been eliminated. Returns d and μ, with -w μ as the multipliers' share.
     *
     * @param control the right-hand side of the control block
     */
    KktVector solve(double[] control, KktVector rhs) {
        double[] step = controlInverse.times(control);
        double[] multiplier = new double[rhs.multiplier().length];
        double[] mu = new double[count];
        if (count > 0) {
            Arrays.setAll(
                    mu,
                    k -> Vectors.localDot(responses.get(k), control)
                            + Vectors.localDot(adjoints.get(k), rhs.multiplier()));
            Vectors.add(point.comm().sum(mu), -1, rhs.constraint());
            Netlib.lapack().dpotrs("L", count, 1, cholesky, count, mu, count, new intW(0));
        }
        for (int k = 0; k < count; k++) {
            Vectors.add(step, -mu[k], responses.get(k));
            Vectors.add(multiplier, -mu[k], adjoints.get(k));
        }
        return new KktVector(new double[0], step, multiplier, mu);
    }

    private void factorise() {
        Arrays.setAll(cholesky, i -> Vectors.localDot(gradients.get(i / count), responses.get(i % count)));
        point.comm().sum(cholesky);
        double[] compliance = point.compliance();
        for (int k = 0; k < count; k++) {
            double diagonal = Math.abs(cholesky[k * count + k]) * (1 + RIDGE) + compliance[k];
            cholesky[k * count + k] = diagonal > 0 ? diagonal : 1;
        }
        intW info = new intW(0);
        Netlib.lapack().dpotrf("L", count, cholesky, count, info);
        if (info.val != 0) {
            // The solve that uses this border then fails, and a safeguard takes over.
            Arrays.fill(cholesky, Double.NaN);
        }
    }
}
