package org.costate.time.sweep;

import java.util.List;
import java.util.function.Consumer;
import org.costate.form.Form;
import org.costate.linalg.Vectors;
import org.costate.time.step.AdjointStepper;
import org.costate.time.step.Frame;
import org.costate.time.step.Stepper;
import org.costate.time.term.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The objective and the constraints along a trajectory, with the exact derivatives of the discrete problem. Every
 * method is collective. Weights are those of the objective and then of each constraint, and derivatives by the
 * controls are nodal arrays.
 */
public final class Sweeps {
    /**
     * What a forward sweep found.
     *
     * @param values the objective and then each constraint
     * @param samples what this rank's sensors saw
     */
    public record Outcome(Trajectory trajectory, Frame last, double[] values, double[][] samples) {}

    /**
     * What a backward sweep found.
     *
     * @param direct the part of the gradient that does not come through the states
     * @param multiplier that of the first step, as a full vector
     */
    public record Gradient(double[][] indirect, double[][] direct, double[] multiplier, double residual) {}

    /** The share of the states over which a difference quotient is taken, and the accuracy of the sweep that uses it. */
    private static final double DIFFERENCE = 1e-5;

    private static final double ROUGH = 1e-2;

    private final Stepper stepper;
    private final Readings readings;
    private final List<TimeFunctional> functionals;
    private final HessianSweep hessian;

    /** Collective. The forms are the objective and then each constraint. */
    public Sweeps(Stepper stepper, List<Form> forms) {
        this.stepper = stepper;
        readings = new Readings(stepper.nodes(), stepper.stencil());
        functionals = forms.stream()
                .map(form -> TimeFunctional.of(stepper.nodes(), stepper.stencil(), form))
                .toList();
        hessian = new HessianSweep(this, forms);
    }

    public Outcome evaluate(Trajectory trajectory, Consumer<Frame> listener) {
        double[] values = new double[functionals.size()];
        double[][] samples = readings.samples();
        Frame last = trajectory.forwards(frame -> {
            listener.accept(frame);
            readings.sample(frame, samples);
            Instant at = level(frame, trajectory);
            for (int k = 0; k < values.length; k++) {
                values[k] += functionals.get(k).share(at);
            }
        });
        values[0] += readings.cost(readings.predictions(samples, true));
        return new Outcome(trajectory, last, stepper.nodes().comm().sum(values), samples);
    }

    /** For each table of observations, the prediction for every row. */
    public List<double[]> predictions(Outcome outcome) {
        return readings.gather(outcome.samples());
    }

    public Gradient differentiate(Outcome outcome, double[] weights) {
        Trajectory trajectory = outcome.trajectory();
        double[][] indirect = stepper.nodes().space().zeros();
        double[][] direct = stepper.nodes().space().zeros();
        AdjointStepper costate = new AdjointStepper(stepper, Stepper.EXACT, indirect);
        double[][] misfits = misfits(outcome);
        trajectory.backwards(frame -> {
            addSources(level(frame, trajectory), weights, misfits, costate, direct);
            if (frame.level() > 0) {
                costate.eliminate(stepper.instant(frame, trajectory.controls()));
            }
        });
        costate.finish();
        return new Gradient(indirect, direct, costate.multiplier(), costate.residual());
    }

    /** How the objective's gradient through the states would change if all of them grew by their own size. */
    public double[][] sensitivity(Outcome outcome) {
        Trajectory trajectory = outcome.trajectory();
        double[][] change = stepper.nodes().space().zeros();
        AdjointStepper costate = new AdjointStepper(stepper, ROUGH, change);
        double[][] predictions = readings.predictions(outcome.samples(), false);
        trajectory.backwards(frame -> {
            Instant at = level(frame, trajectory);
            double[][] grown = {Vectors.scaled(1 + DIFFERENCE, frame.states())};
            Instant near =
                    new Instant(frame.level(), stepper.stencil().time(frame.level()), grown, trajectory.controls());
            readings.addDerivative(frame.level(), predictions, costate.source());
            functionals.get(0).addDerivative(near, 1 / DIFFERENCE, costate.source(), null);
            functionals.get(0).addDerivative(at, -1 / DIFFERENCE, costate.source(), null);
            if (frame.level() > 0) {
                costate.eliminate(stepper.instant(frame, trajectory.controls()));
            }
        });
        costate.finish();
        return change;
    }

    /**
     * The reduced Hessian times a change of the controls, without the objective's terms that hold no state.
     *
     * @param full whether to include the second derivatives of the equations, which Gauss-Newton leaves out
     */
    public double[][] curve(Outcome outcome, double[] weights, double[][] change, boolean full, double tolerance) {
        return hessian.times(outcome, weights, change, full, tolerance);
    }

    Stepper stepper() {
        return stepper;
    }

    Readings readings() {
        return readings;
    }

    double[][] misfits(Outcome outcome) {
        return readings.predictions(outcome.samples(), true);
    }

    /** A level as an instant, whose one rate is the states themselves. */
    Instant level(Frame frame, Trajectory trajectory) {
        return new Instant(
                frame.level(),
                stepper.stencil().time(frame.level()),
                new double[][] {frame.states()},
                trajectory.controls());
    }

    /** Adds the derivatives of what one level contributes. The objective's weight is 0 or 1. */
    void addSources(
            Instant at, double[] weights, double[][] misfits, AdjointStepper costate, double @Nullable [][] direct) {
        if (weights[0] != 0) {
            readings.addDerivative(at.step(), misfits, costate.source());
        }
        for (int k = 0; k < weights.length; k++) {
            functionals.get(k).addDerivative(at, weights[k], costate.source(), direct);
        }
    }
}
