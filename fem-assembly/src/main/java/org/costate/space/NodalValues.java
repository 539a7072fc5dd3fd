package org.costate.space;

import org.costate.form.Slot;

/** Where the numbers behind the slots of a form are kept. */
@FunctionalInterface
public interface NodalValues {
    /**
     * The array of the slot's field, with all its components node by node, whatever the slot's component and derivative
     * in space. What is no function of position, such as scalar controls or the time, has one number for each component.
     */
    double[] of(Slot slot);

    /** These values, with some others for the steps of the states and the controls. */
    default NodalValues along(NodalValues steps) {
        return slot -> (slot.is(Slot.Kind.STATE_STEP) || slot.is(Slot.Kind.CONTROL_STEP) ? steps : this).of(slot);
    }

    /** The value of a slot that is no function of position. */
    default double number(Slot slot) {
        return of(slot)[slot.component()];
    }
}
