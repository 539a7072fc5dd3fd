package org.costate.optimise.interior;

import java.util.function.IntPredicate;
import org.costate.problem.ControlSpace;
import org.costate.problem.L1Cost;

/**
 * The L1 cost c |x| as the cost c t under the two inequalities x ≤ t and -x ≤ t. Each Newton step eliminates t, whose own
 * equation is that the two multipliers add up to c. A control whose bounds leave its kink outside has a linear cost instead.
 */
record Kinks(ControlSpace space, Sides sides) {

    static Kinks of(ControlSpace space, int start) {
        L1Cost l1 = space.l1();
        IntPredicate inside = i -> l1.present()
                && l1.weights()[i] > 0
                && space.lower()[i] < l1.centres()[i]
                && l1.centres()[i] < space.upper()[i];
        return new Kinks(space, Sides.of(start, space.size(), inside, inside));
    }

    /** Writes the slacks for which the multipliers τ w / s add up to c. */
    void centre(double[] control, double tau, double[] weights, double[] slacks) {
        for (int j = sides.start(); j < sides.end(); j += 2) {
            int i = sides.entry(j);
            double c = space.l1().weights()[i];
            double x = control[i] - space.l1().centres()[i];
            double product = tau * weights[j];
            double lesser = (product + product * product / (Math.hypot(product, c * x) + Math.abs(c * x))) / c;
            slacks[j] = lesser + Math.max(0, -2 * x);
            slacks[j + 1] = lesser + Math.max(0, 2 * x);
        }
    }

    /** The cost's slope in each control, if the multipliers are these forces and nothing but t changes. */
    double[] slopes(double[] forces, double[] curvatures) {
        double[] slopes = new double[space.size()];
        for (int i = 0; i < space.l1().weights().length; i++) {
            slopes[i] = space.l1().weights()[i] * (space.l1().centres()[i] <= space.lower()[i] ? 1 : -1);
        }
        for (int j = sides.start(); j < sides.end(); j += 2) {
            double share = (curvatures[j] - curvatures[j + 1]) / (curvatures[j] + curvatures[j + 1]);
            slopes[sides.entry(j)] = forces[j] - forces[j + 1] - share * surplus(forces, j);
        }
        return slopes;
    }

    /** How fast that slope grows with the control. */
    double[] curvatures(double[] curvatures) {
        double[] own = new double[space.size()];
        for (int j = sides.start(); j < sides.end(); j += 2) {
            own[sides.entry(j)] = 4 / (1 / curvatures[j] + 1 / curvatures[j + 1]);
        }
        return own;
    }

    /** Writes the changes of x - t and of -x - t along a step. */
    void changes(double[] step, double[] forces, double[] curvatures, double[] changes) {
        for (int j = sides.start(); j < sides.end(); j += 2) {
            double twice = 2 * step[sides.entry(j)];
            double sum = curvatures[j] + curvatures[j + 1];
            changes[j] = (curvatures[j + 1] * twice - surplus(forces, j)) / sum;
            changes[j + 1] = (-curvatures[j] * twice - surplus(forces, j)) / sum;
        }
    }

    private double surplus(double[] forces, int j) {
        return forces[j] + forces[j + 1] - space.l1().weights()[sides.entry(j)];
    }
}
