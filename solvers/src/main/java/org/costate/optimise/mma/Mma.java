package org.costate.optimise.mma;

import java.util.OptionalInt;
import org.costate.optimise.pointwise.MultiplierSchedule;
import org.costate.optimise.pointwise.MultiplierStepping;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Stepping;
import org.costate.team.Team;

/**
 * The method of moving asymptotes (Svanberg, 1987), with the approximations of his globally convergent version (2002).
 * Every control needs both bounds.
 */
public record Mma() implements Method {
    /** The value of {@code solver.method}. */
    public static final String NAME = "mma";

    /** Once the objective has settled, each further digit takes hundreds of steps in which the edges of a design drift. */
    private static final double TOLERANCE = 1e-3;

    private static final int MOST_STEPS = 500;

    /** The usual interval at which a projection is sharpened (Wang, Lazarov and Sigmund, 2011). */
    private static final int EASIER_PROBLEM_STEPS = 50;

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        boolean given = settings.has(Settings.TOLERANCE);
        int mostSteps = settings.has(Settings.MAX_ITERATIONS) ? settings.get(Settings.MAX_ITERATIONS) : MOST_STEPS;
        Stopping stopping = new Stopping(
                given ? settings.get(Settings.TOLERANCE) : TOLERANCE, !given, journal.earlier() + mostSteps);
        return Stepping.run(
                team,
                journal,
                mostSteps,
                MultiplierStepping.around(
                        (worker, memory) -> new MmaStepping(worker, memory, stopping),
                        stopping.tolerance(),
                        MultiplierSchedule.FIRST_ORDER));
    }

    @Override
    public OptionalInt stepsForEasierProblem() {
        return OptionalInt.of(EASIER_PROBLEM_STEPS);
    }
}
