package org.costate.problem;

import java.util.Arrays;
import org.costate.linalg.Fields;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;

/**
 * How controls are measured and where they may lie.
 *
 * @param mass the mass matrix, which is 1 for a scalar control
 * @param massDiagonal its diagonal, which is positive
 * @param lower negative infinity where there is no bound
 * @param upper positive infinity where there is no bound
 */
public record ControlSpace(Fields fields, LinearOperator mass, double[] massDiagonal, double[] lower, double[] upper) {
    /** For so few controls, the whole reduced Hessian costs no more than one solve with it would for many. */
    public static final int FEW = 8;

    public int size() {
        return massDiagonal.length;
    }

    /** Collective: the space whose norm is the root of the sum of each field's mean square over its squared size. */
    public ControlSpace scaled(double[] sizes) {
        double[] factors = fields.sums(massDiagonal);
        Arrays.setAll(factors, f -> 1 / (factors[f] * sizes[f] * sizes[f]));
        double[] weights = fields.spread(factors);
        LinearOperator weighted = LinearOperator.symmetric(size(), (x, y) -> {
            mass.apply(x, y);
            Arrays.setAll(y, i -> y[i] * weights[i]);
        });
        return new ControlSpace(fields, weighted, Vectors.product(weights, massDiagonal), lower, upper);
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
