package org.costate.team;

import java.io.Serializable;

/** How a method ended. Unless it converged, the message says why and what to try. */
public record Outcome(boolean converged, String message) implements Serializable {
    public static final Outcome CONVERGED = new Outcome(true, "");

    public static Outcome stopped(String message) {
        return new Outcome(false, message);
    }
}
