package org.costate.problem;

import java.util.Map;

/**
 * One rank's share of all that is stored after an outer step. Its arrays are never written to.
 *
 * @param constraintMultipliers μ in f + μᵀg, the same on every rank; the optimum changes with the active limit as -μ
 * @param extras vectors of the controls' size that a method carries along, such as L-BFGS pairs
 */
public record Iterate(
        double[] state,
        double[] control,
        double[] multiplier,
        double[] constraintMultipliers,
        Map<String, double[]> extras) {
    public Iterate withControl(double[] other) {
        return new Iterate(state, other, multiplier, constraintMultipliers, extras);
    }

    public Iterate withExtras(Map<String, double[]> others) {
        return new Iterate(state, control, multiplier, constraintMultipliers, others);
    }
}
