package org.costate.time.sweep;

import org.costate.assembly.Domains;
import org.costate.form.Reduction;
import org.costate.functional.InstantFunction;
import org.costate.model.Model;
import org.costate.time.step.Frame;

/** {@code over_time} of something that holds a control in time, by the rule that the objective has for it. */
public final class ControlledIntegral {
    private final Sweeps sweeps;
    private final InstantFunction function;
    private final Sampling sampling;
    private double sum;

    public ControlledIntegral(Sweeps sweeps, Domains domains, Reduction reduction) {
        this.sweeps = sweeps;
        function = new InstantFunction(domains, reduction.of());
        sampling = Sampling.of(sweeps.stepper().nodes().space().model(), reduction);
    }

    /** Whether a reduction is such an integral. For any other, the values at the levels say all. */
    public static boolean serves(Model model, Reduction reduction) {
        return reduction.isPlainIntegral() && reduction.of().dependsOn(model::isControlInTime);
    }

    /** Collective: adds the share of the next frame. */
    public void add(Frame frame, Trajectory trajectory) {
        for (Sample sample : sampling.at(sweeps.level(frame, trajectory))) {
            sum += sample.node().weight() * function.value(sample.values());
        }
    }

    public double sum() {
        return sum;
    }
}
