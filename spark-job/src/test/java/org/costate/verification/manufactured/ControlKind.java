package org.costate.verification.manufactured;

/** How a control enters the equations. */
enum ControlKind {
    /** A simulation. */
    NONE,
    /** A field of sources. */
    DISTRIBUTED,
    /** The amplitudes of three sources. */
    SCALARS,
    /** A flux through the right side. */
    FLUX,
    /** The values on the left side. */
    DIRICHLET,
    /** The logarithm of a factor on the material's coefficient. */
    COEFFICIENT
}
