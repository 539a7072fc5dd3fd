package org.costate.nonlinear;

import org.costate.linalg.Equilibration;
import org.costate.linalg.Fields;
import org.costate.linalg.Rounding;
import org.costate.linalg.Vectors;

/**
 * How far some unknowns are from solving their equations, by two measures that no choice of units changes. Either alone
 * can be fooled: a small residual by an ill-conditioned matrix, and a small correction by a poor preconditioner.
 *
 * @param backward the largest residual of a row beside the terms in that row
 * @param correction the largest Newton correction of a field beside that field's variation (Deuflhard, 2004)
 * @param accuracy the same beside the field's largest magnitude
 * @param step the Newton correction, or one application of the preconditioner in its place. It is to be subtracted
 * @param scales those of the unknowns before and after that correction, whichever are larger
 */
public record EquationError(double backward, double correction, double accuracy, double[] step, Equilibration scales) {
    /** A correction is known well enough to judge by when its own residual has fallen by this. */
    private static final double CONFIRMATION = 1e-2;

    /**
     * A state may be real and yet below its floor, as a slow flow is beside the weight of the water. So its correction is
     * followed this much further, where the default tolerance meets the last digits.
     */
    private static final double BELOW_FLOOR = 1e-2;

    /** Rounding that leaves fewer than four digits means a matrix that is singular for practical purposes. */
    private static final double FEWEST_DIGITS = 1e-4;

    /** An integrand such as F - F⁻ᵀ at a small strain loses digits that no matrix shows. This allows for seven. */
    private static final double INTEGRAND_NOISE = 1e-9;

    /**
     * Some unknowns with their residual.
     *
     * @param magnitudes of each row's terms, as far as the matrix does not show them
     * @param leastSizes for each field, a size below which it counts as zero
     */
    public record Subject(double[] x, double[] residual, double[] magnitudes, double[] leastSizes) {}

    /** Collective: from one application of the preconditioner. */
    public static EquationError estimated(JacobianSolver.LinearSystem system, Subject subject) {
        return of(system, subject, system.estimate(subject.residual()));
    }

    /** Collective: from a Krylov solve that goes on from this estimate. If that fails, the correction counts as 1. */
    public EquationError confirmed(JacobianSolver.LinearSystem system, Subject subject) {
        JacobianSolver.Solution solution = system.solve(subject.residual(), step, null, CONFIRMATION);
        return solution.convergence().reached()
                ? of(system, subject, solution.x())
                : new EquationError(backward, 1, 1, step, scales);
    }

    /** After a step that has left this backward error, and this share of the correction. */
    EquationError reduced(double left, double share) {
        return new EquationError(left, share * correction, share * accuracy, Vectors.scaled(share, step), scales);
    }

    EquationError withStep(double[] other) {
        return new EquationError(backward, correction, accuracy, other, scales);
    }

    /** What the tolerance is compared with. */
    public double value() {
        return Math.max(backward, correction);
    }

    boolean atRoundingLevel() {
        return backward <= Rounding.LEVEL;
    }

    /** Whether it is small enough to be all that rounding leaves, should further steps fail to lower it. */
    public boolean mayBeRounding() {
        return atRoundingLevel()
                ? accuracy <= FEWEST_DIGITS
                : backward <= INTEGRAND_NOISE && accuracy <= 1e3 * INTEGRAND_NOISE;
    }

    /** The error without a correction that may be all rounding. */
    public double beyondRounding() {
        return mayBeRounding() ? backward : value();
    }

    private static EquationError of(JacobianSolver.LinearSystem system, Subject subject, double[] step) {
        Fields fields = system.fields();
        double[] present = Vectors.larger(fields.largest(subject.x()), subject.leastSizes());
        Equilibration here = system.scales(present, subject.magnitudes());
        double[] both = Vectors.larger(present, fields.largest(Vectors.plus(subject.x(), -1, step)));
        return new EquationError(
                here.backwardError(subject.residual()),
                here.relativeChange(
                        step,
                        Vectors.larger(fields.variation(subject.x()), subject.leastSizes()),
                        system.transposed() ? 1 : BELOW_FLOOR),
                here.relativeChange(step, present),
                step,
                system.scales(both, subject.magnitudes()));
    }
}
