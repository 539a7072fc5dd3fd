package org.costate.optimise.shape;

import java.util.List;
import org.costate.optimise.OptimiserOptions;
import org.costate.optimise.reduced.Curvature;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Stepping;
import org.costate.team.Team;

/** Newton's or Gauss-Newton's method for free boundaries, beside any other controls. Its workers keep a {@link ShapeSpace}. */
public record ShapeMethod(Curvature curvature) implements Method {
    /** The values of {@code solver.method} that it serves, with the default first. */
    public static final List<String> NAMES = List.of("newton-cg", "gauss-newton-cg");

    public static ShapeMethod of(Settings settings) {
        return new ShapeMethod(
                settings.get(Settings.METHOD).equals(NAMES.get(1)) ? Curvature.GAUSS_NEWTON : Curvature.NEWTON);
    }

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        OptimiserOptions options = OptimiserOptions.of(settings, false);
        Curvature kind = curvature;
        return Stepping.run(
                team, journal, options.mostSteps(), (worker, memory) -> new ShapeDescent(worker, memory, options, kind));
    }
}
