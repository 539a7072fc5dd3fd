package org.costate.optimise.reduced;

import org.costate.optimise.OptimiserOptions;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Stepping;
import org.costate.team.Team;

/** Newton-CG, Gauss-Newton-CG or L-BFGS in the space of the controls. */
public record ReducedMethod(Curvature curvature) implements Method {
    /** L-BFGS converges linearly, and the objective's error is about the square of this. */
    private static final double SECANT_TOLERANCE = 1e-6;

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        Curvature kind = curvature;
        boolean secant = kind == Curvature.SECANT;
        OptimiserOptions options = OptimiserOptions.of(
                secant && !settings.has(Settings.TOLERANCE)
                        ? settings.with(Settings.TOLERANCE, SECANT_TOLERANCE)
                        : settings,
                secant);
        return Stepping.run(
                team, journal, options.mostSteps(), (worker, memory) -> new Descent(worker, memory, options, kind));
    }
}
