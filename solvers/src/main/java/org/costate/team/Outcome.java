package org.costate.team;

import java.io.Serializable;

/** How a method ended. Unless it converged, the message says why and what to try. */
public record Outcome(boolean converged, String message) implements Serializable {
    public static final Outcome CONVERGED = new Outcome(true, "");
    public static final Outcome NOT_A_NUMBER = stopped("The equations or the objective are not a number at the first"
            + " guess. Give `initial` values where every logarithm, root, power and quotient is defined.");

    public static Outcome stopped(String message) {
        return new Outcome(false, message);
    }
}
