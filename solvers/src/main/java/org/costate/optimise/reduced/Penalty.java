package org.costate.optimise.reduced;

import org.costate.problem.Constraint;
import org.costate.team.Memory;

/**
 * One constraint's term in the augmented Lagrangian (Rockafellar, 1973): ρ/2 · dist²(g + μ/ρ, limits) - μ²/2ρ.
 *
 * @param multiplier μ
 * @param weight ρ
 * @param steepest the largest norm of dg/dd so far, by which ρ was chosen
 */
record Penalty(Constraint limits, double multiplier, double weight, double steepest) {
    static Penalty recall(Constraint limits, int index, Memory memory) {
        return new Penalty(
                limits,
                memory.get("reduced_multiplier_" + index, 0),
                memory.get("reduced_weight_" + index, 0),
                memory.get("reduced_slope_" + index, 0));
    }

    Memory into(Memory memory, int index) {
        return memory.with("reduced_multiplier_" + index, multiplier)
                .with("reduced_weight_" + index, weight)
                .with("reduced_slope_" + index, steepest);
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
        return new Penalty(limits, estimate(value), weight * growth, steepest);
    }

    /** Keeps ρ ‖dg/dd‖² from growing, since a weight chosen where g was flat would be far too large. */
    Penalty seeing(double slope) {
        double shrink = steepest > 0 ? steepest / slope : 1;
        return slope > 2 * steepest ? new Penalty(limits, multiplier, weight * shrink * shrink, slope) : this;
    }
}
