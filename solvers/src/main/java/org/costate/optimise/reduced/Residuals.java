package org.costate.optimise.reduced;

import org.costate.linalg.Vectors;

/**
 * How far a position is from an optimum.
 *
 * @param gradientNorm the norm of the gradient, without the entries that push against a bound
 * @param terms the summed norms of the terms that cancel in the gradient
 * @param control the first of these relative to the second
 * @param constraints the largest relative violation of an integral constraint
 */
record Residuals(double gradientNorm, double terms, double control, double constraints) {
    /** A gradient is known to about 1e-12 of the first one, or of H d: the default tolerance times this. */
    private static final double ROUNDING = 1e-4;

    static Residuals of(AugmentedLagrangianPoint position, Metric metric, Memory memory, Goal goal) {
        double[] gradient = position.adjoint().gradient();
        double norm = metric.freeNorm(position.control(), gradient);
        double[] direct = position.adjoint().directGradient();
        double terms = metric.dualNorm(direct) + metric.dualNorm(Vectors.plus(gradient, -1, direct));
        for (int i = 0; i < position.normals().size(); i++) {
            terms += Math.abs(position.multipliers()[i])
                    * metric.dualNorm(position.normals().get(i));
        }
        memory.setFirst(Memory.FIRST_GRADIENT, norm);
        double first = memory.get(Memory.FIRST_GRADIENT);
        double looseness = goal.tolerance() / goal.strict();
        double floor = ROUNDING * Math.max(first, memory.get(Memory.FIRST_TERMS)) / looseness;
        // Where the terms vanish too, as when data are fitted exactly, the first gradient is the measure.
        double relative = Math.min(norm / Math.max(terms, floor), looseness * terms / first);
        return new Residuals(
                norm, terms, norm == 0 ? 0 : relative, new Multipliers(metric, memory).violation(position));
    }

    boolean meet(Goal goal) {
        return control <= goal.tolerance() && constraints <= goal.feasibility();
    }
}
