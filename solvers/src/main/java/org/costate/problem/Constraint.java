package org.costate.problem;

import java.io.Serializable;

/**
 * The limits of one number g(u, d): equal for an equation, and infinite where there is none.
 *
 * @param hidden whether the discretisation added it, so that it is not reported
 */
public record Constraint(String name, double lower, double upper, boolean hidden) implements Serializable {
    public boolean isEquation() {
        return lower == upper;
    }

    /** The nearest value within the limits. */
    public double project(double value) {
        return Math.min(upper, Math.max(lower, value));
    }
}
