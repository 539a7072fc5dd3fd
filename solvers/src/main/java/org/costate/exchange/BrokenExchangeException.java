package org.costate.exchange;

/** Wakes a rank whose messages can no longer come. It is the consequence of a failure elsewhere, never the cause. */
public final class BrokenExchangeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BrokenExchangeException(String message) {
        super(message);
    }
}
