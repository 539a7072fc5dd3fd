package org.costate.steady;

import org.costate.form.Field;

/**
 * A component of a state that the equations fix only up to a constant.
 *
 * @param entries its places in the owned state vector
 * @param integrals m, the integral of the function of each entry
 * @param volume the sum of those on all ranks
 * @param driven whether controls change the sum of its equations, and so can move mass in or out
 */
public record FloatingMode(
        Field field, int component, int[] entries, double[] integrals, double volume, boolean driven) {
    /** This rank's share of 1ᵀx. */
    public double sum(double[] x) {
        double sum = 0;
        for (int entry : entries) {
            sum += x[entry];
        }
        return sum;
    }

    /** This rank's share of mᵀx. */
    double integral(double[] x) {
        double sum = 0;
        for (int i = 0; i < entries.length; i++) {
            sum += integrals[i] * x[entries[i]];
        }
        return sum;
    }

    /** y += a 1. */
    void addConstant(double a, double[] y) {
        for (int entry : entries) {
            y[entry] += a;
        }
    }

    /** y += a m. */
    public void addSource(double a, double[] y) {
        for (int i = 0; i < entries.length; i++) {
            y[entries[i]] += a * integrals[i];
        }
    }

    public String name() {
        return field.vector() ? field.name() + "[" + component + "]" : field.name();
    }
}
