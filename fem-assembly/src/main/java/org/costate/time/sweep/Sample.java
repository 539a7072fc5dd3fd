package org.costate.time.sweep;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.costate.form.Integral;
import org.costate.space.NodalValues;
import org.costate.time.control.ControlSums;
import org.costate.time.control.TimeRule;

/**
 * An instant at which a functional is taken, with its weight in a rule over time. It belongs to a level, and is at its
 * time if it has that level's states.
 */
record Sample(Level level, TimeRule.Node node, boolean withStates) {
    /** Collective, if it has states. */
    NodalValues values() {
        return level.values(node.step(), node.time(), withStates);
    }

    /** Likewise, with another level, of changes, for the steps. */
    NodalValues along(Level change) {
        NodalValues steps = change.values(node.step(), node.time(), withStates);
        return values().along(steps);
    }

    /** The nodal arrays of the controls of this level or of another. */
    double[][] controls(Level of) {
        return of.controls().at(node.step(), node.time());
    }

    /** What lasts throughout has its own weight, and the rest is taken with the last level. */
    double weight(Integral.Timing timing) {
        return switch (timing) {
            case THROUGHOUT -> node.weight();
            case LEVELS -> node.step() == Math.max(0, level.number() - 1) ? level.weight() : 0;
            case ONCE, FINAL -> level.isLast() ? 1 : 0;
        };
    }

    /** Lets an action add derivatives by the level's states and by the controls at this instant. */
    void add(ControlSums byControls, Consumer<Supplier<NodalValues>> action) {
        action.accept(() -> level.sums(byControls.nodal(), withStates));
        byControls.assign(node.step(), node.time());
    }
}
