package org.costate.optimise.lnks;

import java.util.List;
import java.util.Optional;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Team;
import org.jspecify.annotations.Nullable;

/**
 * The globalised Lagrange-Newton method (Biros and Ghattas, 2005, part II, algorithm 3). Each step tries the method's
 * own direction first and more cautious ones after it. Bounds and inequalities enter through a barrier whose parameter
 * falls from step to step.
 */
public final class LagrangeNewton implements Method {
    private static final int QUASI_NEWTON_STEPS = 2000;

    /** With a control gradient above this, the multipliers are too poor to weigh second derivatives with. */
    private static final double FAR = 0.5;

    /** Without one, every step is a quasi-Newton step. */
    private final NewtonDirection.@Nullable KktSolver solver;

    private LagrangeNewton(NewtonDirection.@Nullable KktSolver solver) {
        this.solver = solver;
    }

    public static Method lnks() {
        return new LagrangeNewton(new KrylovSchur());
    }

    public static Method newtonRsqp() {
        return new LagrangeNewton(new ReducedNewton());
    }

    public static Method quasiNewtonRsqp() {
        return new LagrangeNewton(null);
    }

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        double tolerance = settings.get(Settings.TOLERANCE);
        int most = solver != null || settings.has(Settings.MAX_ITERATIONS)
                ? settings.get(Settings.MAX_ITERATIONS)
                : QUASI_NEWTON_STEPS;
        Globalisation solve = new Globalisation(team, settings, journal);
        Diagnosis diagnosis = new Diagnosis(tolerance);
        while (!(solve.status().worst() <= tolerance)) {
            if (Double.isNaN(solve.status().worst())) {
                return Outcome.NOT_A_NUMBER;
            }
            Optional<Outcome> hopeless = diagnosis.after(solve.status());
            if (hopeless.isPresent()) {
                return hopeless.get();
            }
            if (journal.recorded() > most) {
                return diagnosis.outOfSteps();
            }

            boolean moved = solve.retreatIfRisen()
                    || solve.restoreIfAstray()
                    || directions(solve).stream().anyMatch(solve::stepAlong)
                    || solve.restore();
            if (!moved || (solver != null && solve.crawls())) {
                team.run("release", worker -> {
                    worker.forget(SqpState.class);
                    return true;
                });
                return diagnosis.verdictSoFar().orElse(Outcome.STALLED);
            }
        }
        return Outcome.CONVERGED;
    }

    /** In the order in which they are tried. */
    private List<Direction> directions(Globalisation solve) {
        Direction lastResort = new QuasiNewtonDirection();
        if (solver == null) {
            return List.of(lastResort);
        }
        Direction newton = new NewtonDirection(solver, solve.damping());
        Direction convex = new NewtonDirection(solver, 1);
        return solve.status().control() > FAR && !solve.wasShort()
                ? List.of(convex, newton, lastResort)
                : List.of(newton, convex, lastResort);
    }
}
