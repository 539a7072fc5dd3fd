package org.costate.comm;

/** Wakes a rank whose messages can no longer come. It is the consequence of a failure elsewhere, never the cause. */
public final class BrokenCommunicatorException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BrokenCommunicatorException(String message) {
        super(message);
    }
}
