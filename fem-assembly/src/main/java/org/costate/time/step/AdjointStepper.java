package org.costate.time.step;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.RecentSolutions;
import org.costate.time.control.ControlHistory;
import org.costate.time.control.ControlSums;
import org.costate.time.term.Instant;
import org.costate.time.term.Term;

/**
 * The adjoint of the steps, taken from the last to the first. It holds the derivatives of a number by the levels that
 * have not been eliminated yet, and eliminates the newest by λ = -A⁻ᵀ (that derivative). Every method is collective.
 */
public final class AdjointStepper {
    private final Stepper stepper;
    private final double tolerance;
    private final ObjIntConsumer<double[]> imposed;
    private final ControlSums sums;
    private final Term.Pullback equations;
    private final double[][] pulls;
    private final double[][] levels;
    private final double[] multiplier;
    private final RecentSolutions recent = new RecentSolutions();
    private double residual;

    /** At some controls, with the sums to which their gradient is added. */
    public static AdjointStepper of(Stepper stepper, double tolerance, ControlHistory controls, ControlSums gradient) {
        return new AdjointStepper(
                stepper,
                tolerance,
                gradient,
                true,
                (full, level) -> stepper.conditions().pull(level, controls, full, gradient));
    }

    /** For the multipliers. All that it adds to the sums is the curvature of nonlinear conditions along a change. */
    public static AdjointStepper along(
            Stepper stepper, double tolerance, ControlHistory controls, ControlHistory change, ControlSums product) {
        return new AdjointStepper(
                stepper,
                tolerance,
                product,
                false,
                (full, level) -> stepper.conditions().pullChange(level, controls, change, full, product));
    }

    /** {@code imposed} hears of the derivative by each level once it is complete. */
    private AdjointStepper(
            Stepper stepper,
            double tolerance,
            ControlSums sums,
            boolean withGradient,
            ObjIntConsumer<double[]> imposed) {
        this.stepper = stepper;
        this.tolerance = tolerance;
        this.imposed = imposed;
        equations = stepper.form().residual().pullback(withGradient ? sums.nodal() : null);
        this.sums = sums;
        pulls = stepper.vectors();
        levels = stepper.levels();
        multiplier = new double[stepper.nodes().size()];
    }

    /** The derivative by the newest level, as a full vector to add to. */
    public double[] source() {
        return levels[0];
    }

    /** Adds the derivatives of λᵀR by the levels of a step, for any multiplier and some term R that pulls back to its sums. */
    public void add(Term.Pullback term, Instant at, double[] weights) {
        term.add(at, weights, pulls);
        sums.assign(at.step(), at.time());
        stepper.stencil().distribute(at.step(), pulls, levels);
    }

    /** Eliminates the level at which a step ends. */
    public void eliminate(Instant at) {
        Arrays.fill(multiplier, 0);
        residual = Math.max(
                residual,
                stepper.solver(at).subtract(multiplier, levels[0], true, tolerance, recent.before(-at.step())));
        if (stepper.byIncrements()) {
            equations.add(at, multiplier, new double[][] {levels[1]});
            sums.assign(at.step(), at.time());
            Vectors.add(levels[1], 1, levels[0]);
        } else {
            add(equations, at, multiplier);
        }
        imposed.accept(levels[0], at.step() + 1);
        Arrays.fill(levels[0], 0);
        stepper.stencil().previous(at.step(), levels);
    }

    /** Eliminates the start, which completes the gradient. */
    public void finish() {
        imposed.accept(levels[0], 0);
        imposed.accept(levels[levels.length - 1], Conditions.START_RATE);
        equations.finish();
    }

    /** That of the step last eliminated, as a full vector. */
    public double[] multiplier() {
        return multiplier;
    }

    /** The largest relative residual that a solve has left. */
    public double residual() {
        return residual;
    }
}
