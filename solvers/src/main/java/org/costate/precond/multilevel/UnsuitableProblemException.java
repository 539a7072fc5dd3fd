package org.costate.precond.multilevel;

/** The chosen state preconditioner cannot serve these equations. Every rank throws it, and trying again will not help. */
public final class UnsuitableProblemException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public UnsuitableProblemException(String message) {
        super(message);
    }
}
