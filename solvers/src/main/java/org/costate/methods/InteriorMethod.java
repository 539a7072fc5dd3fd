package org.costate.methods;

import org.costate.optimise.OptimiserOptions;
import org.costate.optimise.interior.InteriorStepping;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Stepping;
import org.costate.team.Team;

/** The interior-point method in the space of the controls. */
public record InteriorMethod() implements Method {
    /** The value of {@code solver.method}. */
    public static final String NAME = "interior-point";

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        OptimiserOptions options = OptimiserOptions.of(settings, false);
        return Stepping.run(
                team, journal, options.mostSteps(), (worker, memory) -> new InteriorStepping(worker, memory, options));
    }
}
