package org.costate.optimise.shape;

import java.util.List;
import org.costate.optimise.OptimiserOptions;
import org.costate.optimise.pointwise.MultiplierSchedule;
import org.costate.optimise.pointwise.MultiplierStepping;
import org.costate.optimise.reduced.Curvature;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Stepping;
import org.costate.team.Team;

/** Newton-CG, Gauss-Newton-CG or L-BFGS for free boundaries, beside any other controls. Its workers keep a {@link ShapeSpace}. */
public record ShapeMethod(Curvature curvature) implements Method {
    /** The values of {@code solver.method} that it serves, with the default first. */
    public static final List<String> NAMES = List.of("newton-cg", "gauss-newton-cg", "lbfgs");

    /** L-BFGS converges linearly, and the objective's error is about the square of this. */
    private static final double SECANT_TOLERANCE = 1e-6;

    public static ShapeMethod of(Settings settings) {
        return new ShapeMethod(
                switch (settings.get(Settings.METHOD)) {
                    case "lbfgs" -> Curvature.SECANT;
                    case "gauss-newton-cg" -> Curvature.GAUSS_NEWTON;
                    default -> Curvature.NEWTON;
                });
    }

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        boolean secant = curvature == Curvature.SECANT;
        OptimiserOptions options = OptimiserOptions.of(
                secant && !settings.has(Settings.TOLERANCE)
                        ? settings.with(Settings.TOLERANCE, SECANT_TOLERANCE)
                        : settings,
                secant);
        Curvature kind = curvature;
        return Stepping.run(
                team,
                journal,
                options.mostSteps(),
                MultiplierStepping.around(
                        (worker, memory) -> new ShapeDescent(worker, memory, options, kind),
                        options.tolerance(),
                        secant ? MultiplierSchedule.FIRST_ORDER : MultiplierSchedule.NEWTON));
    }
}
