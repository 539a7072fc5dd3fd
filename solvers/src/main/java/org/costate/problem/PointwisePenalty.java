package org.costate.problem;

/**
 * A pointwise constraint's term in the augmented Lagrangian: the integral of ρ/2 · dist²(g + μ/ρ, limits) - μ²/2ρ.
 *
 * @param weight ρ, or zero for no term
 * @param multipliers μ, as in {@link Iterate#pointwiseMultipliers}
 */
public record PointwisePenalty(double weight, PointValues multipliers) {
    public static final PointwisePenalty NONE = new PointwisePenalty(0, PointValues.ZERO);
}
