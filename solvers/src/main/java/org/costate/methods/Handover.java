package org.costate.methods;

import java.util.Map;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.OffsetJournal;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Team;

/**
 * A second method that goes on where the first has stalled. A barrier jams against the bounds of a problem that is far
 * from convex, such as one of topology, where a projection does not.
 *
 * @param name of the second method, for the history
 */
record Handover(Method first, Method second, String name) implements Method {
    private static final String BEGAN = "handover_began";

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        Double stored = journal.memory().get(BEGAN);
        if (stored == null) {
            Outcome outcome = first.solve(team, settings, journal);
            if (!outcome.equals(Outcome.STALLED)) {
                return outcome;
            }
        }
        int began = stored == null ? journal.recorded() : stored.intValue();
        int left = Math.max(0, settings.get(Settings.MAX_ITERATIONS) - began);
        return second.solve(
                team,
                settings.with(Settings.MAX_ITERATIONS, left),
                new OffsetJournal(journal, began, name, Map.of(BEGAN, (double) began)));
    }
}
