package org.costate.optimise.reduced;

import org.costate.problem.Constraint;

/**
 * One constraint's term in the augmented Lagrangian (Rockafellar, 1973): ρ/2 · dist²(g + μ/ρ, limits) - μ²/2ρ.
 *
 * @param multiplier μ
 * @param weight ρ
 * @param steepest the largest norm of dg/dd so far, by which ρ was chosen
 * @param firstViolation the first nonzero violation
 */
record Penalty(Constraint limits, double multiplier, double weight, double steepest, double firstViolation) {
    static Penalty recall(Constraint limits, int index, Memory memory) {
        return new Penalty(
                limits,
                memory.get("multiplier_" + index),
                memory.get("weight_" + index),
                memory.get("steepest_" + index),
                memory.get("first_violation_" + index));
    }

    void store(int index, Memory memory) {
        memory.set("multiplier_" + index, multiplier);
        memory.set("weight_" + index, weight);
        memory.set("steepest_" + index, steepest);
        memory.set("first_violation_" + index, firstViolation);
    }

    /** Zero when the constraint holds and is either at a limit or without a multiplier. */
    double violation(double value) {
        return value - limits.project(value + multiplier / weight);
    }

    double term(double value) {
        double violation = violation(value);
        return violation * (multiplier + weight / 2 * violation);
    }

    /** The term's derivative by g, which is the next estimate of the multiplier. */
    double estimate(double value) {
        return active(value) ? multiplier + weight * violation(value) : 0;
    }

    /** Whether the term has the second derivative ρ here, and not zero. */
    boolean active(double value) {
        double shifted = value + multiplier / weight;
        return shifted <= limits.lower() || shifted >= limits.upper();
    }

    /** With the estimate as its multiplier, and its weight grown by a factor. */
    Penalty updated(double value, double growth) {
        return new Penalty(limits, estimate(value), weight * growth, steepest, firstViolation);
    }

    /** Keeps ρ ‖dg/dd‖² from growing, since a weight chosen where g was flat would be far too large. */
    Penalty seeing(double value, double slope) {
        double first = firstViolation > 0 ? firstViolation : Math.abs(value - limits.project(value));
        if (!(slope > 2 * steepest)) {
            return new Penalty(limits, multiplier, weight, steepest, first);
        }
        double shrink = steepest > 0 ? steepest / slope : 1;
        return new Penalty(limits, multiplier, weight * shrink * shrink, slope, first);
    }
}
