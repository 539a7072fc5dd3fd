package org.costate.team;

/** An optimiser or an equation solver. It runs on the driver, from the workers' iterates. */
public interface Method {
    /** On return, the workers' iterate is the one last recorded. */
    Outcome solve(Team team, Settings settings, Journal journal);
}
