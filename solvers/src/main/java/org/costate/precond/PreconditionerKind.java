package org.costate.precond;

/** The ways to approximate the inverse of a state Jacobian. */
public enum PreconditionerKind {
    MULTILEVEL("multilevel"),
    SCHWARZ("schwarz"),
    BLOCK_DIAGONAL("block-diagonal"),
    BLOCK_LU("block-lu"),
    EXACT_SUBDOMAINS("exact-subdomains"),
    DIRECT("direct");

    private final String label;

    PreconditionerKind(String label) {
        this.label = label;
    }

    /** What the case file and the history call it. */
    public String label() {
        return label;
    }
}
