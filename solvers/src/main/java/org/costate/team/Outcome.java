package org.costate.team;

import java.io.Serializable;

/**
 * How a method ended.
 *
 * @param message for the user: unless the method converged, why not and what to try
 */
public record Outcome(Reason reason, String message) implements Serializable {
    /** Why a method ended. */
    public enum Reason {
        CONVERGED,
        /** More steps may well finish it. */
        ITERATION_LIMIT,
        /** Its steps no longer make progress. */
        STALLED,
        NOT_A_NUMBER,
        /** The equations or their adjoint could not be solved. */
        UNSOLVED,
        INFEASIBLE,
        UNBOUNDED
    }

    public static final Outcome CONVERGED = new Outcome(Reason.CONVERGED, "");

    public boolean converged() {
        return reason == Reason.CONVERGED;
    }

    public static final Outcome NOT_A_NUMBER = new Outcome(
            Reason.NOT_A_NUMBER,
            "The equations or the objective are not a number at the first"
                    + " guess. Give `initial` values where every logarithm, root, power and quotient is defined.");
    public static final Outcome INFEASIBLE = new Outcome(
            Reason.INFEASIBLE,
            "The problem seems infeasible: the violation of its constraints has"
                    + " stopped falling. Loosen the limits of [[constraints]] or the bounds of the controls.");
    public static final Outcome UNBOUNDED = new Outcome(
            Reason.UNBOUNDED,
            "The problem seems unbounded: the objective keeps falling as the"
                    + " controls grow. Add a regularisation term or bounds, and check the objective's sign.");

    public static final Outcome STALLED = new Outcome(
            Reason.STALLED,
            "No direction lowers the merit function by much. Try [continuation] in the"
                    + " parameter that makes the problem hard, more regularisation, a better `initial` or another solver.method.");

    public static Outcome stopped(String message) {
        return new Outcome(Reason.UNSOLVED, message);
    }
}
