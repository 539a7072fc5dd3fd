package org.costate.assembly;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.costate.form.Slot;
import org.jspecify.annotations.Nullable;

/**
 * Something made from a point of evaluation, and made again only when one of the slots that it depends on may have changed.
 *
 * @param <P> the kind of point
 */
public final class Cached<P extends Cached.Point, T> {
    /** A point's controls never change, so their identity tells whether a value is still good. */
    public interface Point {
        Object controls();

        /** In a directional derivative. */
        @Nullable
        Object controlChange();
    }

    private final Function<P, T> source;
    private final boolean varies;
    private final boolean controlled;
    private final boolean directed;
    private @Nullable Object controls;
    private @Nullable Object controlChange;
    private @Nullable T value;

    public Cached(List<Slot> slots, Function<P, T> source) {
        this.source = source;
        varies = slots.stream().anyMatch(Cached::varies);
        controlled = slots.stream().anyMatch(slot -> slot.is(Slot.Kind.CONTROL));
        directed = slots.stream().anyMatch(slot -> slot.is(Slot.Kind.CONTROL_STEP));
    }

    /** Whether no point changes it. */
    public boolean isConstant() {
        return !varies && !controlled && !directed;
    }

    /** Every rank makes it at the same calls, so making it may be collective. */
    public T get(P at) {
        if (varies) {
            return source.apply(at);
        }
        if (value == null
                || (controlled && !Objects.equals(at.controls(), controls))
                || (directed && !Objects.equals(at.controlChange(), controlChange))) {
            value = null;
            value = source.apply(at);
            controls = controlled ? at.controls() : null;
            controlChange = directed ? at.controlChange() : null;
        }
        return value;
    }

    /** A control with a time order is a rate, or that of an earlier iterate. */
    private static boolean varies(Slot slot) {
        return switch (slot.kind()) {
            case STATE, STATE_STEP, TEST, TEST_STEP, TIME, WEIGHT, RESULT, RISK, PENALTY -> true;
            case CONTROL -> slot.timeOrder() > 0;
            case CONTROL_STEP, GIVEN, INSIDE, POSITION, NORMAL, CELL_SIZE -> false;
        };
    }
}
