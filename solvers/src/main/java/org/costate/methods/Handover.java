package org.costate.methods;

import java.util.Map;
import org.costate.optimise.OptimiserOptions;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.OffsetJournal;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Team;

/**
 * A second method that goes on where the first has stalled. A full-space method is fast where the problem is
 * locally convex, and a reduced one with a trust region and a projection is sure everywhere else.
 *
 * @param name of the second method, for the history
 * @param secant whether both do without second derivatives
 */
record Handover(Method first, Method second, String name, boolean secant) implements Method {
    private static final String BEGAN = "handover_began";

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        Double stored = journal.memory().get(BEGAN);
        if (stored == null) {
            Outcome outcome = first.solve(team, settings, journal);
            if (outcome.reason() != Outcome.Reason.STALLED) {
                return outcome;
            }
        }
        int began = stored == null ? journal.recorded() : stored.intValue();
        int left = Math.max(0, OptimiserOptions.of(settings, secant).mostSteps() - began);
        return second.solve(
                team,
                settings.with(Settings.MAX_ITERATIONS, left).with(Settings.TOLERANCE, settings.get(Settings.TOLERANCE)),
                new OffsetJournal(journal, began, name, Map.of(BEGAN, (double) began)));
    }
}
