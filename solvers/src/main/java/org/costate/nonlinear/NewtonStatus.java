package org.costate.nonlinear;

/** Where a solve of nonlinear equations stands. */
public enum NewtonStatus {
    SOLVING("Newton's method ran out of steps"),
    CONVERGED(""),
    NOT_A_NUMBER("the equations are not a number"),
    SINGULAR("their Jacobian is singular, or too ill-conditioned for double precision"),
    LINEAR_FAILURE("no preconditioner that may be used solves their linear systems"),
    STALLED("no step lowers their residual");

    private final String cause;

    NewtonStatus(String cause) {
        this.cause = cause;
    }

    /** A clause for the user, on a solve that ended so. */
    public String cause() {
        return cause;
    }
}
