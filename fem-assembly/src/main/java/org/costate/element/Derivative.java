package org.costate.element;

/**
 * A value, or a first or second derivative in real space.
 *
 * @param axis negative for a value
 * @param secondAxis negative unless it is a second derivative
 * @param tangential whether, on a side, only the change along that side counts
 */
public record Derivative(int axis, int secondAxis, boolean tangential) {
    public int order() {
        return axis < 0 ? 0 : secondAxis < 0 ? 1 : 2;
    }
}
