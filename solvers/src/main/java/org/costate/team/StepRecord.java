package org.costate.team;

import java.io.Serializable;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A row of the history: an iterate, and the outer step that led to it. Residuals are relative, as the tolerance is.
 *
 * @param krylovIterations those of the method's own linear system
 * @param innerIterations other applications of the state preconditioner: nested solves and Lanczos products
 * @param safeguard what globalisation did, such as {@code backtrack}; empty after a plain step
 */
public record StepRecord(
        double objective,
        double stateResidual,
        double adjointResidual,
        double controlResidual,
        double stepLength,
        int krylovIterations,
        int innerIterations,
        String safeguard)
        implements Serializable {
    /**
     * The largest state residual of a step whose objective and outputs are given. An output is wrong by the residual times a
     * condition number, so this leaves three digits beside one of 1,000.
     */
    public static final double SOLVED = 1e-6;

    public StepRecord withObjective(double other) {
        return new StepRecord(
                other,
                stateResidual,
                adjointResidual,
                controlResidual,
                stepLength,
                krylovIterations,
                innerIterations,
                safeguard);
    }

    public StepRecord withControlResidual(double other) {
        return new StepRecord(
                objective,
                stateResidual,
                adjointResidual,
                other,
                stepLength,
                krylovIterations,
                innerIterations,
                safeguard);
    }

    /** With the work and the safeguards of an earlier row that is not recorded. */
    public StepRecord after(StepRecord earlier) {
        return new StepRecord(
                objective,
                stateResidual,
                adjointResidual,
                controlResidual,
                stepLength,
                krylovIterations + earlier.krylovIterations,
                innerIterations + earlier.innerIterations,
                Stream.of((earlier.safeguard + " " + safeguard).strip().split(" +"))
                        .distinct()
                        .collect(Collectors.joining(" ")));
    }

    public StepRecord withSafeguard(String other) {
        return new StepRecord(
                objective,
                stateResidual,
                adjointResidual,
                controlResidual,
                stepLength,
                krylovIterations,
                innerIterations,
                other);
    }
}
