package org.costate.team;

import java.io.Serializable;
import java.util.Locale;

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

    /** No step makes progress any more. */
    public static Outcome stalled(double residual) {
        return new Outcome(
                Reason.STALLED,
                String.format(
                        Locale.ROOT,
                        "The steps have stopped making progress, at a relative residual of %.1e. Run `costate check`, since"
                                + " a kink such as that of abs or max has this effect. Otherwise try more regularisation,"
                                + " bounds, a better `initial`, [continuation] or a looser solver.tolerance.",
                        residual));
    }

    public static Outcome stopped(String message) {
        return new Outcome(Reason.UNSOLVED, message);
    }

    /** The steps ran out. */
    public static Outcome outOfSteps(double residual) {
        return new Outcome(
                Reason.ITERATION_LIMIT,
                String.format(
                        Locale.ROOT,
                        "solver.max_iterations was reached, at a relative residual of %.1e. Raise it and resume the run."
                                + " If the residual has stopped falling, try a better `initial` or [continuation].",
                        residual));
    }

    /** A value or a derivative is not a number at the iterate of this step. */
    public static Outcome notANumber(int step) {
        return step == 0
                ? NOT_A_NUMBER
                : new Outcome(
                        Reason.NOT_A_NUMBER,
                        "A derivative of the equations or the objective is not a number at step " + step
                                + ". Keep every logarithm, root, power and quotient away from its singularity, by bounds"
                                + " on the controls or a small constant such as that in sqrt(s + 1e-12).");
    }
}
