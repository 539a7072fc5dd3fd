package org.costate.time.sweep;

import org.costate.assembly.Lazy;
import org.costate.form.Integral.Timing;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.costate.space.NodalValues;
import org.costate.time.step.Stencil;
import org.costate.time.step.Stepper;
import org.costate.time.term.StateNodes;
import org.jspecify.annotations.Nullable;

/**
 * One level of a trajectory as functionals and sensors see it. It spreads the states to their nodes when first asked, and
 * collects derivatives there. All ranks must use it alike.
 */
final class Level {
    private final StateNodes nodes;
    private final Stencil stencil;
    private final int number;
    private final Lazy<double[][]> states;
    private final Lazy<NodalValues> values;
    private double @Nullable [][] sums;

    /** The states are a full vector, and the controls nodal arrays. */
    Level(Stepper stepper, int number, double[] full, double[][] controls) {
        nodes = stepper.nodes();
        stencil = stepper.stencil();
        this.number = number;
        states = new Lazy<>(() -> nodes.all().spread(full));
        values = new Lazy<>(() -> {
            double[][] nodal = controls.clone();
            System.arraycopy(
                    states.get(), 0, nodal, 0, nodes.space().model().states().size());
            return nodes.space().values(nodal, stencil.time(number));
        });
    }

    int number() {
        return number;
    }

    double[][] states() {
        return states.get();
    }

    NodalValues values() {
        return values.get();
    }

    /** With another level, of changes, for the steps. */
    NodalValues along(Level change) {
        NodalValues steps = change.values();
        NodalValues own = values();
        return slot -> (slot.is(Slot.Kind.STATE_STEP) || slot.is(Slot.Kind.CONTROL_STEP) ? steps : own).of(slot);
    }

    /** What lasts throughout is integrated by the trapezoidal rule, and the rest is taken with the last level. */
    double weight(Timing timing) {
        boolean last = number == stencil.steps();
        if (timing != Timing.THROUGHOUT) {
            return last ? 1 : 0;
        }
        return number == 0 || last ? stencil.stepSize() / 2 : stencil.stepSize();
    }

    /** The nodal arrays of the derivative by this level's states. */
    double[][] sums() {
        if (sums == null) {
            sums = nodes.space().stateZeros();
        }
        return sums;
    }

    /** Those, and the given ones for the controls. */
    NodalValues sums(double[][] byControls) {
        double[][] byStates = sums();
        return slot -> slot.is(Slot.Kind.STATE)
                ? byStates[slot.index()]
                : byControls[nodes.space().index(nodes.space().model().field(slot))];
    }

    /** Collective: moves what has been collected to a full vector. */
    void addSumsTo(double[] full) {
        if (sums != null) {
            Vectors.add(full, 1, nodes.all().sum(sums));
            sums = null;
        }
    }
}
