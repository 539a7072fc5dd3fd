package org.costate.team;

import java.util.OptionalInt;

/** An optimiser or an equation solver. It runs on the driver, from the workers' iterates. */
public interface Method {
    /** On return, the workers' iterate is the one last recorded. */
    Outcome solve(Team team, Settings settings, Journal journal);

    /**
     * The steps after which a continuation leaves an easier problem, solved or not. There are none unless every iterate is a
     * sound first guess for the next problem.
     */
    default OptionalInt stepsForEasierProblem() {
        return OptionalInt.empty();
    }
}
