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

    /** Adds the product of a jet of one component and one like this. */
    void addProduct(Jet factor, Jet other) {
        double weight = factor.get(0, -1, -1);
        for (int c = 0; c < width; c++) {
            double value = other.get(c, -1, -1);
            add(c, -1, -1, weight * value);
            for (int a = 0; a < axes && order > 0; a++) {
                add(c, a, -1, factor.get(0, a, -1) * value + weight * other.get(c, a, -1));
                for (int b = 0; b < axes && order > 1; b++) {
                    add(
                            c,
                            a,
                            b,
                            factor.get(0, a, b) * value
                                    + weight * other.get(c, a, b)
                                    + factor.get(0, a, -1) * other.get(c, b, -1)
                                    + factor.get(0, b, -1) * other.get(c, a, -1));
                }
            }
        }
    }

    /** Replaces its one component by a function of it, given that function's value and derivatives there. */
    void apply(double value, double slope, double curvature) {
        for (int at = 0; at < axes * axes; at++) {
            entries[1 + axes + at] =
                    slope * entries[1 + axes + at] + curvature * entries[1 + at / axes] * entries[1 + at % axes];
        }
        for (int a = 0; a < axes; a++) {
            entries[1 + a] *= slope;
        }
        entries[0] = value;
    }

    /** Replaces its one component by the reciprocal. */
    void invert() {
        double reciprocal = 1 / entries[0];
        apply(reciprocal, -reciprocal * reciprocal, 2 * reciprocal * reciprocal * reciprocal);
    }

    private int index(int component, int axis, int secondAxis) {
        return component * stride + (secondAxis < 0 ? 1 + axis : 1 + axes + axis * axes + secondAxis);
    }
}
