package org.costate.nonlinear;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.costate.linalg.Equilibration;
import org.costate.linalg.Rounding;
import org.costate.linalg.Vectors;
import org.costate.problem.StateLinearisation;

/**
 * Finds how much of a step on the equations to take. A step must lower the scaled residual or, for Newton's own step, the
 * correction (the natural monotonicity of Deuflhard, 2004). The second test sees progress in ill-conditioned equations,
 * where the residual may rise far on the way to the solution.
 *
 * @param step to be subtracted
 * @param shift the diagonal of a pseudo-time step
 */
record StepSearch<P extends StateLinearisation>(
        StateEquations<P> equations,
        P from,
        EquationError error,
        JacobianSolver.LinearSystem system,
        double[] step,
        double[] shift,
        PseudoTime pseudoTime) {
    private static final double DECREASE = 0.1;

    /** A residual that grows by this factor has met a pole or an exponential, and not mere nonlinearity. */
    private static final double OVERSHOOT = 1e3;

    /** A residual that grows by this factor has met terms that are far stiffer than those which it began with. */
    static final double STEEP = 30;

    private static final double SHORTEST = 1e-12;

    /** @param left the residual after the step over that before */
    record Accepted<P>(P point, double length, double left) {}

    /**
     * @param least the shortest length to try, unless no step in pseudo-time could help
     * @param atOvershoot is asked for a point before that length is tried, if Newton's whole step raises the residual steeply
     */
    Optional<Accepted<P>> find(double least, Supplier<Optional<Accepted<P>>> atOvershoot) {
        double[] inertia = Vectors.product(shift, step);
        Equilibration scales = error.scales();
        double shortest = least;
        boolean steep = false;
        for (double length = 1; length >= shortest; length /= 2) {
            P trial = equations.at(Vectors.plus(from.state(), -length, step));
            double[] residual = Vectors.plus(trial.residual(), -length, inertia);
            double left = scales.residualNorm(residual) / scales.residualNorm(from.residual());
            boolean accepted =
                    lowers(left, length) || ((error.atRoundingLevel() || error.mayBeRounding()) && left < OVERSHOOT);
            if (!accepted && Double.isFinite(left)) {
                double[] next = system.estimate(residual);
                scales = length == 1 ? withFieldsMadeBy(next) : scales;
                left = scales.residualNorm(residual) / scales.residualNorm(from.residual());
                accepted = lowers(left, length)
                        || (!pseudoTime.active()
                                && scales.stepNorm(next) <= (1 - length / 2) * scales.stepNorm(error.step()));
            }
            if (accepted) {
                return Optional.of(new Accepted<>(trial, length, left));
            }
            steep |= length == 1 && !pseudoTime.active() && left > STEEP && Double.isFinite(left);
            if (steep && length <= 2 * least) {
                steep = false;
                Optional<Accepted<P>> beyond = atOvershoot.get();
                if (beyond.isPresent()) {
                    return beyond;
                }
            }
            if ((!(left < OVERSHOOT) || pseudoTime.exhausted()) && length > SHORTEST) {
                shortest = Math.min(shortest, length / 4);
            }
        }
        return Optional.empty();
    }

    /** A whole step need only not raise it: where the derivative is far too large, the first steps change nothing. */
    private static boolean lowers(double left, double length) {
        return left <= (length == 1 ? 1 + Rounding.LEVEL : 1 - DECREASE * length);
    }

    /** A field that only the nonlinear terms make, as friction makes heat, has no size until a step has been tried. */
    private Equilibration withFieldsMadeBy(double[] next) {
        double[] sizes = Vectors.larger(error.scales().sizes(), system.fields().largest(next));
        return Arrays.stream(sizes).allMatch(Double::isFinite)
                ? system.scales(sizes, from.residualMagnitudes())
                : error.scales();
    }
}
