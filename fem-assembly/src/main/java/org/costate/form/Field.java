package org.costate.form;

/**
 * A state, a control or a given field, as its slots know it.
 *
 * @param degree 1 or 2, or 0 for a control that is one real number
 * @param components the dimension for a vector, and otherwise 1
 */
public record Field(String name, Slot.Kind kind, int index, int degree, boolean vector, int components) {
    /** The slot of one component's value. */
    public Slot slot(int component) {
        return Slot.of(kind, index, component);
    }

    public boolean owns(Slot slot) {
        return slot.is(kind) && slot.index() == index;
    }
}
