package org.costate.problem;

/**
 * What a Hessian takes of a misfit Σ ρ(r), where r are the differences between predictions and readings. All are the same
 * if ρ is a square and the predictions are linear.
 */
public enum MisfitHessian {
    /** Σ ρ'' ∇r ∇rᵀ + ρ' ∇²r. */
    EXACT,
    /** Σ ρ'' ∇r ∇rᵀ, which is the precision that the readings give at an optimum. */
    GAUSS_NEWTON,
    /**
     * Σ ρ'/r ∇r ∇rᵀ, as in iteratively reweighted least squares. Far from the readings a robust loss has no curvature, or
     * a negative one, and this still gives a step that fits them.
     */
    REWEIGHTED
}
