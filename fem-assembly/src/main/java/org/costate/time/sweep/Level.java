package org.costate.time.sweep;

import java.util.List;
import org.costate.assembly.Lazy;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.costate.space.NodalValues;
import org.costate.time.control.ControlHistory;
import org.costate.time.control.TimeRule;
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
    private final ControlHistory controls;
    private final Lazy<double[][]> states;
    private double @Nullable [][] sums;

    /** The states are a full vector. */
    Level(Stepper stepper, int number, double[] full, ControlHistory controls) {
        nodes = stepper.nodes();
        stencil = stepper.stencil();
        this.number = number;
        this.controls = controls;
        states = new Lazy<>(() -> nodes.all().spread(full));
    }

    int number() {
        return number;
    }

    boolean isLast() {
        return number == stencil.steps();
    }

    double[][] states() {
        return states.get();
    }

    ControlHistory controls() {
        return controls;
    }

    /** A control that jumps here has the value of the step that ends here. */
    NodalValues values() {
        return values(Math.max(0, number - 1), stencil.time(number), true);
    }

    /** With the controls at some instant. */
    NodalValues values(int step, double time, boolean withStates) {
        double[][] nodal = controls.at(step, time).clone();
        if (withStates) {
            System.arraycopy(
                    states(), 0, nodal, 0, nodes.space().model().states().size());
        }
        return nodes.space().values(nodal, time);
    }

    /** The instant of {@link #values()}. Leaving out the states saves spreading them. */
    Sample sample(boolean withStates) {
        return new Sample(this, new TimeRule.Node(Math.max(0, number - 1), stencil.time(number), 1), withStates);
    }

    /** In the trapezoidal rule. */
    double weight() {
        return stencil.weight(number);
    }

    /** Its share of the trapezoidal rule. What jumps here is taken once from each side. */
    List<Sample> trapezoid(boolean jumps) {
        double half = stencil.stepSize() / 2;
        if (number == 0 || isLast()) {
            return List.of(sample(Math.max(0, number - 1), half));
        }
        return jumps ? List.of(sample(number - 1, half), sample(number, half)) : List.of(sample(number - 1, 2 * half));
    }

    /** Its share of the value at the end. */
    List<Sample> end() {
        return isLast() ? List.of(sample(number - 1, 1)) : List.of();
    }

    /** The nodal arrays of the derivative by this level's states. */
    double[][] sums() {
        if (sums == null) {
            sums = nodes.space().stateZeros();
        }
        return sums;
    }

    /** The given ones for the controls, and those of the states if they are wanted. */
    NodalValues sums(double[][] byControls, boolean withStates) {
        double[][] byStates = withStates ? sums() : new double[0][];
        return slot -> slot.is(Slot.Kind.STATE)
                ? byStates[slot.index()]
                : byControls[nodes.space().place(slot)];
    }

    /** Collective: moves what has been collected to a full vector. */
    void addSumsTo(double[] full) {
        if (sums != null) {
            Vectors.add(full, 1, nodes.all().sum(sums));
            sums = null;
        }
    }

    private Sample sample(int step, double weight) {
        return new Sample(this, new TimeRule.Node(step, stencil.time(number), weight), true);
    }
}
