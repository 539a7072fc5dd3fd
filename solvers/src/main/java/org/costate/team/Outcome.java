package org.costate.team;

import java.io.Serializable;

/** How a method ended. Unless it converged, the message says why and what to try. */
public record Outcome(boolean converged, String message) implements Serializable {
    public static final Outcome CONVERGED = new Outcome(true, "");
    public static final Outcome NOT_A_NUMBER = stopped("The equations or the objective are not a number at the first"
            + " guess. Give `initial` values where every logarithm, root, power and quotient is defined.");
    public static final Outcome INFEASIBLE =
            stopped("The problem seems infeasible: the violation of its constraints has"
                    + " stopped falling. Loosen the limits of [[constraints]] or the bounds of the controls.");
    public static final Outcome UNBOUNDED = stopped("The problem seems unbounded: the objective keeps falling as the"
            + " controls grow. Add a regularisation term or bounds, and check the objective's sign.");

    public static final Outcome STALLED = stopped(
            "No direction lowers the merit function by much. Try [continuation] in the"
                    + " parameter that makes the problem hard, more regularisation, a better `initial` or another solver.method.");

    public static Outcome stopped(String message) {
        return new Outcome(false, message);
    }
}
