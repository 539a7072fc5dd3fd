package org.costate.time.term;

import org.jspecify.annotations.Nullable;

/** A part R(y, m, t) of a step's residual, where y are the rates and m the controls. Every method is collective. */
public interface Term {
    /** Adds R to a full vector. */
    void addTo(Instant at, double[] residual);

    /**
     * Begins a backward sweep at fixed controls.
     *
     * @param gradient the nodal arrays that receive the sum of λᵀ ∂R/∂m over the sweep, or null if it is not wanted. The
     *     share of a control in time is added within each step
     */
    Pullback pullback(double @Nullable [][] gradient);

    /** The term ∂R/∂y · δy, where δy are an instant's changes. Its pullback holds δy fixed. */
    Term alongStates();

    /** The term ∂R/∂m · δm likewise. */
    Term alongControls();

    /** The transposed derivative of a term, step by step. */
    interface Pullback {
        /** Adds λᵀ ∂R/∂y to one full vector for each rate. */
        void add(Instant at, double[] multiplier, double[][] pulls);

        /** Completes the gradient. */
        default void finish() {}
    }
}
