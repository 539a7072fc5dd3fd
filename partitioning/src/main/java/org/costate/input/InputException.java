package org.costate.input;

/** A mistake in what the user gave. The message is complete: it is shown without a stack trace. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Place place;
    private final String reason;

    public InputException(Place place, String reason) {
        super(place + ": " + reason);
        this.place = place;
        this.reason = reason;
    }

    public Place place() {
        return place;
    }

    public String reason() {
        return reason;
    }
}
