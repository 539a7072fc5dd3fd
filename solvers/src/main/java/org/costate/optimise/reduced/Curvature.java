package org.costate.optimise.reduced;

/** What a reduced method knows of the Hessian. */
public enum Curvature {
    /** Products with the full reduced Hessian. */
    NEWTON,
    /** Products that leave out the equations' second derivatives. */
    GAUSS_NEWTON,
    /** The L-BFGS pairs alone. */
    SECANT
}
