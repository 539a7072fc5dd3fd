package org.costate.optimise.lnks;

import java.io.Serializable;

/**
 * The function that a step must lower: the augmented Lagrangian f + λᵀc + ρ/2 ‖c‖², or f + ρ ‖c‖₁ (Biros and Ghattas,
 * 2005, part II, section 2.1). Here c stands for equations and constraints, each over its scale, so ρ has the
 * objective's units.
 */
record Merit(boolean l1, double penalty) {
    /**
     * The parts of either function at a point, or their derivatives along a step.
     *
     * @param objective with the barrier
     */
    record Parts(double objective, double multiplierTerm, double squaredViolation, double absoluteViolation)
            implements Serializable {}

    double of(Parts parts) {
        return unpenalised(parts) + penalty * violation(parts);
    }

    /** With a penalty that makes the step a descent direction, and at least a quarter of this one's. */
    Merit fitted(Proposal proposal) {
        double rise = unpenalised(proposal.slope());
        double fall = -violation(proposal.slope());
        double needed = rise > 0 && fall > 0 ? 2 * rise / fall : 0;
        double least = l1 ? 1.1 * proposal.largestMultiplier() : proposal.multiplierNorm();
        return new Merit(l1, Math.max(Math.max(needed, least), penalty / 4));
    }

    private double unpenalised(Parts parts) {
        return parts.objective() + (l1 ? 0 : parts.multiplierTerm());
    }

    private double violation(Parts parts) {
        return l1 ? parts.absoluteViolation() : parts.squaredViolation() / 2;
    }
}
