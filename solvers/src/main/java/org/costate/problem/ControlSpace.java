package org.costate.problem;

import org.costate.linalg.Fields;
import org.costate.linalg.LinearOperator;

/**
 * How controls are measured and where they may lie.
 *
 * @param mass the mass matrix, which is 1 for a scalar control
 * @param massDiagonal its diagonal, which is positive
 * @param lower negative infinity where there is no bound
 * @param upper positive infinity where there is no bound
 */
public record ControlSpace(Fields fields, LinearOperator mass, double[] massDiagonal, double[] lower, double[] upper) {
    public int size() {
        return massDiagonal.length;
    }

    /** The nearest controls within the bounds. */
    public double[] project(double[] control) {
        double[] projected = new double[size()];
        for (int i = 0; i < projected.length; i++) {
            projected[i] = Math.min(upper[i], Math.max(lower[i], control[i]));
        }
        return projected;
    }
}
