package org.costate.time.term;

import java.util.List;
import java.util.function.Function;
import org.costate.form.Slot;
import org.jspecify.annotations.Nullable;

/** Something made from an instant, and made again only when one of the slots that it depends on may have changed. */
public final class Cached<T> {
    private final Function<Instant, T> source;
    private final boolean varies;
    private final boolean controlled;
    private final boolean directed;
    private double @Nullable [][] controls;
    private double @Nullable [][] controlChange;
    private @Nullable T value;

    public Cached(List<Slot> slots, Function<Instant, T> source) {
        this.source = source;
        varies = has(slots, Slot.Kind.STATE) || has(slots, Slot.Kind.STATE_STEP) || has(slots, Slot.Kind.TIME);
        controlled = has(slots, Slot.Kind.CONTROL);
        directed = has(slots, Slot.Kind.CONTROL_STEP);
    }

    /** Every rank makes it at the same calls, so making it may be collective. */
    public T get(Instant at) {
        if (value == null
                || varies
                || (controlled && at.controls() != controls)
                || (directed && at.controlChange() != controlChange)) {
            value = null;
            value = source.apply(at);
            controls = at.controls();
            controlChange = at.controlChange();
        }
        return value;
    }

    private static boolean has(List<Slot> slots, Slot.Kind kind) {
        return slots.stream().anyMatch(slot -> slot.is(kind));
    }
}
