package org.costate.time.term;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.assembly.Cached;
import org.costate.form.Slot;
import org.costate.space.NodalValues;
import org.costate.space.Space;

/**
 * Where the weak form is evaluated in one step. The arrays of rates last only until the next step. Those of controls
 * never change, so their identity tells whether a matrix is still good.
 *
 * @param step counted from 0
 * @param rates the full vectors that stand for u, dt(u) and dtt(u), as far as the scheme has them
 * @param controls nodal arrays, by field
 * @param changes of the rates, in a directional derivative
 * @param controlChange of the controls likewise, and empty where they stay as they are
 */
public record Instant(
        int step, double time, double[][] rates, double[][] controls, double[][] changes, double[][] controlChange)
        implements Cached.Point {

    private static final double[][] NONE = new double[0][];

    public Instant(int step, double time, double[][] rates, double[][] controls) {
        this(step, time, rates, controls, NONE, NONE);
    }

    /** With a direction in which the controls stay as they are. */
    public Instant along(double[][] rateChanges) {
        return along(rateChanges, NONE);
    }

    public Instant along(double[][] rateChanges, double[][] ofControls) {
        return new Instant(step, time, rates, controls, rateChanges, ofControls);
    }

    /** The full vectors behind slots of the kind STATE or STATE_STEP. */
    double[][] vectors(Slot.Kind kind) {
        return kind == Slot.Kind.STATE ? rates : changes;
    }

    /** Collective: nodal arrays for some slots. The test functions and weights are not among them. */
    public NodalValues values(StateNodes nodes, List<Slot> slots) {
        Space space = nodes.space();
        Map<Slot, double[][]> states = new HashMap<>();
        for (Slot slot : slots) {
            if (slot.is(Slot.Kind.STATE) || slot.is(Slot.Kind.STATE_STEP)) {
                states.computeIfAbsent(vectorOf(slot), key -> nodes.all().spread(vectors(key.kind())[key.timeOrder()]));
            }
        }
        NodalValues known = space.values(controls, time);
        NodalValues change = space.values(controlChange, time);
        return slot -> switch (slot.kind()) {
            case STATE, STATE_STEP -> Objects.requireNonNull(states.get(vectorOf(slot)))[slot.index()];
            case CONTROL_STEP -> change.of(slot);
            default -> known.of(slot);
        };
    }

    private static Slot vectorOf(Slot slot) {
        return Slot.of(slot.kind(), 0, 0).withTimeOrder(slot.timeOrder());
    }
}
