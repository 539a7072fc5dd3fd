package org.costate.time.term;

import java.util.List;
import org.costate.form.ExpressionGraph;
import org.costate.form.Partial;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.kernel.Kernel;
import org.costate.space.Space;

/** A factor a(t, q) of a load, where q are scalar controls in time or their changes. */
final class Amplitude {
    private final Space space;
    private final Scalar scalar;
    private final ExpressionGraph value;
    private final List<Partial> slopes;
    private final ExpressionGraph slopeValues;
    private final double[] times;

    /** By step, if it depends on the time alone, and otherwise empty. */
    private final double[] sampled;

    /** The times are those at which each step evaluates the form. */
    Amplitude(Space space, Scalar scalar, double[] times) {
        this.space = space;
        this.scalar = scalar;
        this.times = times;
        value = new ExpressionGraph(List.of(scalar));
        slopes = scalar.gradient(slot -> slot.is(Slot.Kind.CONTROL));
        slopeValues = new ExpressionGraph(slopes.stream().map(Partial::value).toList());
        sampled = new double[scalar.dependsOn(slot -> !slot.is(Slot.Kind.TIME)) ? 0 : times.length];
        if (sampled.length > 0) {
            Kernel.of(List.of(scalar)).evaluate(new double[][] {times}, new double[][] {sampled}, times.length);
        }
    }

    boolean isZero() {
        return scalar.isZero();
    }

    boolean isControlled() {
        return !slopes.isEmpty();
    }

    double at(Instant at) {
        return sampled.length > 0 ? sampled[at.step()] : value.values(at.known(space)::number)[0];
    }

    /** Adds a multiple of its derivative by the controls to their nodal arrays. */
    void addDerivative(Instant at, double factor, double[][] gradient) {
        double[] values = slopeValues.values(at.known(space)::number);
        for (int i = 0; i < values.length; i++) {
            Slot slot = slopes.get(i).slot();
            gradient[space.place(slot)][slot.component()] += factor * values[i];
        }
    }

    /** Its change along one of the controls. */
    Amplitude alongControls() {
        return new Amplitude(space, scalar.variation(slot -> slot.is(Slot.Kind.CONTROL)), times);
    }
}
