package org.costate.space;

import org.costate.form.Slot;

/** Where the numbers behind the slots of a form are kept. */
@FunctionalInterface
public interface NodalValues {
    /**
     * The array of the slot's field, with all its components node by node, whatever the slot's component and derivative
     * in space. A scalar control, the time and a weight are arrays of one number.
     */
    double[] of(Slot slot);
}
