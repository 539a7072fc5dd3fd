package org.costate.optimise.lnks;

import java.io.Serializable;

/**
 * What the driver knows of a search direction.
 *
 * @param longest the step length that stays inside all limits
 * @param multiplierNorm the Euclidean norm of the multipliers after the step, each times its residual's scale
 * @param largestMultiplier their maximum norm
 * @param newtonSlope hᵀp, for the KKT residual h
 */
record Proposal(
        Merit.Parts here,
        Merit.Parts slope,
        double longest,
        double multiplierNorm,
        double largestMultiplier,
        double newtonSlope)
        implements Serializable {}
