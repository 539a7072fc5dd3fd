package org.costate.lnks;

import java.util.List;
import java.util.Optional;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Team;

/**
 * The globalised Lagrange-Newton method (Biros and Ghattas, 2005, part II, algorithm 3). Each step tries the method's
 * own direction first and more cautious ones after it. Bounds and inequalities enter through a barrier whose parameter
 * falls from step to step.
 */
public final class LagrangeNewton implements Method {
    private static final int QUASI_NEWTON_STEPS = 2000;

    /** With a control gradient above this, the multipliers are too poor to weigh second derivatives with. */
    private static final double FAR = 0.5;

    private final List<Direction> far;
    private final List<Direction> near;

    private LagrangeNewton(List<Direction> far, List<Direction> near) {
        this.far = far;
        this.near = near;
    }

    public static Method lnks() {
        return newton(new KrylovSchur());
    }

    public static Method newtonRsqp() {
        return newton(new ReducedNewton());
    }

    public static Method quasiNewtonRsqp() {
        List<Direction> only = List.of(new QuasiNewtonDirection());
        return new LagrangeNewton(only, only);
    }

    private static Method newton(NewtonDirection.KktSolver solver) {
        Direction newton = new NewtonDirection(solver, false);
        Direction convex = new NewtonDirection(solver, true);
        Direction lastResort = new QuasiNewtonDirection();
        return new LagrangeNewton(List.of(convex, newton, lastResort), List.of(newton, convex, lastResort));
    }

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        double tolerance = settings.get(Settings.TOLERANCE);
        int most = near.size() > 1 || settings.has(Settings.MAX_ITERATIONS)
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
            List<Direction> directions = solve.status().control() > FAR && !solve.wasShort() ? far : near;
            boolean moved = solve.retreatIfRisen()
                    || solve.restoreIfAstray()
                    || directions.stream().anyMatch(solve::stepAlong)
                    || solve.restore();
            if (!moved || (near.size() > 1 && solve.crawls())) {
                team.run("release", worker -> {
                    worker.forget(Search.class);
                    return true;
                });
                return diagnosis.verdictSoFar().orElse(Outcome.STALLED);
            }
        }
        return Outcome.CONVERGED;
    }
}
