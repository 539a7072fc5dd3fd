package org.costate.data;

import java.util.Arrays;

/** The components of a function at one point, with their derivatives up to the second. */
public final class Jet {
    private final int axes;
    private final int width;
    private final int stride;
    private final double[] entries;
    private int order;

    public Jet(int axes, int width) {
        this.axes = axes;
        this.width = width;
        stride = 1 + axes + axes * axes;
        entries = new double[width * stride];
    }

    /** Sets everything to zero, and says up to which order derivatives are wanted. */
    public void clear(int wanted) {
        order = wanted;
        Arrays.fill(entries, 0);
    }

    public int order() {
        return order;
    }

    public int width() {
        return width;
    }

    /** An axis is negative where there is no such derivative, and the first is only if the second is too. */
    public double get(int component, int axis, int secondAxis) {
        return entries[index(component, axis, secondAxis)];
    }

    void add(int component, int axis, int secondAxis, double amount) {
        entries[index(component, axis, secondAxis)] += amount;
    }

    private int index(int component, int axis, int secondAxis) {
        return component * stride + (secondAxis < 0 ? 1 + axis : 1 + axes + axis * axes + secondAxis);
    }
}
