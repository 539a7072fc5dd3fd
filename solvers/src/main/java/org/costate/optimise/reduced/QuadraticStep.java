package org.costate.optimise.reduced;

import org.costate.linalg.Vectors;

/**
 * A step p that lowers a quadratic model gᵀp + ½ pᵀA p.
 *
 * @param curvature pᵀA p
 * @param reduction the model's gradient at p over that at zero
 * @param limited whether the trust region kept it from going further
 */
record QuadraticStep(double[] vector, double curvature, double reduction, boolean limited) {
    QuadraticStep scaled(double factor) {
        return new QuadraticStep(
                Vectors.scaled(factor, vector), factor * factor * curvature, 1 - factor * (1 - reduction), limited);
    }
}
