package org.costate.optimise.lnks;

import java.util.Arrays;
import org.costate.linalg.Vectors;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;

/**
 * The size of the terms in each block of the KKT residual. Dividing by them gives one norm that no scaling of the
 * objective, the equations or a constraint changes. The control block is measured with the inverse mass.
 */
record Scales(double adjoint, double control, double equations, double[] constraints) {
    /** Replaces the scales that are still zero, such as all of a zero start, by the sizes of another residual. */
    Scales completedBy(KktPoint point, KktVector other) {
        double[] filled = new double[constraints.length];
        Arrays.setAll(filled, k -> firstPositive(constraints[k], Math.abs(other.constraint()[k])));
        return new Scales(
                firstPositive(adjoint, Vectors.norm(point.comm(), other.state())),
                firstPositive(control, controlNorm(point, other.control())),
                firstPositive(equations, Vectors.norm(point.comm(), other.multiplier())),
                filled);
    }

    boolean complete() {
        return adjoint > 0
                && control > 0
                && equations > 0
                && Arrays.stream(constraints).allMatch(scale -> scale > 0);
    }

    /** The weight of each entry of a joined residual. */
    double[] weights(KktPoint point) {
        double[] mass = point.problem().controlSpace().massDiagonal();
        int states = point.multiplier().length;
        double[] weights = new double[2 * states + mass.length + constraints.length];
        Arrays.fill(weights, 0, states, 1 / adjoint);
        for (int i = 0; i < mass.length; i++) {
            weights[states + i] = 1 / (control * Math.sqrt(mass[i]));
        }
        Arrays.fill(weights, states + mass.length, 2 * states + mass.length, 1 / equations);
        for (int k = 0; k < constraints.length; k++) {
            weights[2 * states + mass.length + k] = 1 / constraints[k];
        }
        return weights;
    }

    double norm(KktPoint point, KktVector residual) {
        double[] weighted = residual.joined(point.comm());
        double[] weights = weights(point);
        Arrays.setAll(weighted, i -> weighted[i] * weights[i]);
        return Vectors.norm(point.comm(), weighted);
    }

    static double controlNorm(KktPoint point, double[] gradient) {
        double[] mass = point.problem().controlSpace().massDiagonal();
        double sum = 0;
        for (int i = 0; i < mass.length; i++) {
            sum += gradient[i] * gradient[i] / mass[i];
        }
        return Math.sqrt(point.comm().sum(sum));
    }

    private static double firstPositive(double own, double other) {
        return own > 0 ? own : other > 0 ? other : 1;
    }
}
