package org.costate.form;

/** A mistake in an expression, found by code that does not know its place. {@link Lowering} adds that. */
final class Mistake extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String reason;

    Mistake(String reason) {
        super(reason);
        this.reason = reason;
    }

    String reason() {
        return reason;
    }
}
