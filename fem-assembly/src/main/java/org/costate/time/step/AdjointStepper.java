package org.costate.time.step;

import java.util.Arrays;
import org.costate.time.term.Instant;
import org.costate.time.term.Term;
import org.jspecify.annotations.Nullable;

/**
 * The adjoint of the steps, taken from the last to the first. It holds the derivatives of a number by the levels that
 * have not been eliminated yet, and eliminates the newest by λ = -A⁻ᵀ (that derivative). Every method is collective.
 */
public final class AdjointStepper {
    private final Stepper stepper;
    private final double tolerance;
    private final double @Nullable [][] gradient;
    private final Term.Pullback equations;
    private final double[][] pulls;
    private final double[][] levels;
    private final double[] multiplier;
    private double residual;

    /** The gradient is the controls' nodal arrays to add to, or null if only the multipliers are wanted. */
    public AdjointStepper(Stepper stepper, double tolerance, double @Nullable [][] gradient) {
        this.stepper = stepper;
        this.tolerance = tolerance;
        this.gradient = gradient;
        equations = stepper.form().residual().pullback(gradient);
        pulls = stepper.vectors();
        levels = stepper.vectors();
        multiplier = new double[stepper.nodes().size()];
    }

    /** The derivative by the newest level, as a full vector to add to. */
    public double[] source() {
        return levels[0];
    }

    /** Adds the derivatives of λᵀR by the levels of a step, for some term R and any multiplier. */
    public void add(Term.Pullback term, Instant at, double[] weights) {
        term.add(at, weights, pulls);
        stepper.stencil().distribute(at.step(), pulls, levels);
    }

    /** Eliminates the level at which a step ends. */
    public void eliminate(Instant at) {
        Arrays.fill(multiplier, 0);
        residual = Math.max(residual, stepper.solver(at).subtract(multiplier, levels[0], true, tolerance));
        add(equations, at, multiplier);
        double[] done = levels[0];
        if (gradient != null) {
            stepper.conditions().pull(at.step() + 1, done, gradient);
        }
        Arrays.fill(done, 0);
        System.arraycopy(levels, 1, levels, 0, levels.length - 1);
        levels[levels.length - 1] = done;
    }

    /** Eliminates the start, which completes the gradient. */
    public void finish() {
        if (gradient != null) {
            stepper.conditions().pull(0, levels[0], gradient);
            equations.finish();
        }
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
