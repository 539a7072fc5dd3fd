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

    private final List<Direction> directions;

    private LagrangeNewton(List<Direction> directions) {
        this.directions = directions;
    }

    public static Method lnks() {
        return newton(new KrylovSchur());
    }

    public static Method newtonRsqp() {
        return newton(new ReducedNewton());
    }

    public static Method quasiNewtonRsqp() {
        return new LagrangeNewton(List.of(new QuasiNewtonDirection()));
    }

    private static Method newton(NewtonDirection.KktSolver solver) {
        return new LagrangeNewton(List.of(
                new NewtonDirection(solver, false), new NewtonDirection(solver, true), new QuasiNewtonDirection()));
    }

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        double tolerance = settings.get(Settings.TOLERANCE);
        int most = directions.size() > 1 || settings.has(Settings.MAX_ITERATIONS)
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
                return diagnosis.stopped("solver.max_iterations was reached");
            }
            if (!solve.retreatIfRisen() && directions.stream().noneMatch(solve::stepAlong) && !solve.restore()) {
                return diagnosis.stopped("No direction lowers the merit function");
            }
        }
        return Outcome.CONVERGED;
    }
}
