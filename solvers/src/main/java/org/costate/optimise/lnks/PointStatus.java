package org.costate.optimise.lnks;

import java.io.Serializable;
import java.util.Map;

/**
 * What the driver knows of an accepted point. Residuals are relative.
 *
 * @param constraints their violation or lack of complementarity, whichever is larger
 * @param centring what the barrier alone would leave of the residuals
 * @param norm of the whole KKT residual, on which the forcing terms act
 * @param gap the mean product of a limit's distance and multiplier, or zero without limits
 * @param innerIterations applications of the state preconditioner outside the Krylov iterations, since the last status
 */
record PointStatus(
        double objective,
        double equations,
        double adjoint,
        double control,
        double constraints,
        double violation,
        double centring,
        double norm,
        double gap,
        double controlSize,
        int innerIterations,
        Map<String, Double> memory)
        implements Serializable {
    /** The residual that the tolerance is compared with. It is NaN if anything is. */
    double worst() {
        return Double.isFinite(objective)
                ? Math.max(Math.max(equations, adjoint), Math.max(control, constraints))
                : Double.NaN;
    }
}
