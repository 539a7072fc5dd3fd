package org.costate.nonlinear;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.costate.problem.ResidualScale;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.StepRecord;
import org.costate.team.Team;
import org.costate.team.Worker;

/** The equations alone, with the controls as they are: one stage and one recorded iterate for each Newton step. */
public final class Simulation implements Method {
    private static final String FIRST = "first_state_residual";

    private record Report(StepRecord step, double first, boolean moved) implements Serializable {}

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        double tolerance = settings.get(Settings.TOLERANCE);
        double first = journal.memory().getOrDefault(FIRST, 0.0);
        Report report = team.run("first residual", worker -> begin(worker, tolerance, first));
        if (journal.recorded() == 0) {
            journal.record(report.step(), Map.of(FIRST, report.first()));
        }
        while (!(report.step().stateResidual() <= tolerance)) {
            double residual = report.step().stateResidual();
            if (!Double.isFinite(residual)) {
                return Outcome.NOT_A_NUMBER;
            }
            if (journal.recorded() > settings.get(Settings.MAX_ITERATIONS)) {
                return new Outcome(
                        Outcome.Reason.ITERATION_LIMIT,
                        stopped("solver.max_iterations was reached", residual).message());
            }
            report = team.run("Newton step " + journal.recorded(), Simulation::step);
            if (!report.moved()) {
                return stopped("no step lowers the residual", residual);
            }
            journal.record(report.step(), Map.of(FIRST, report.first()));
        }
        return Outcome.CONVERGED;
    }

    private static Report begin(Worker worker, double tolerance, double first) {
        Linearisation start =
                worker.problem().at(worker.iterate().state(), worker.iterate().control());
        StateSolver solver = new StateSolver(worker.problem(), start, tolerance, new ResidualScale(first));
        worker.keep(StateSolver.class, solver);
        return report(solver, new StateSolver.Advance(0, ""), 0, false);
    }

    private static Report step(Worker worker) {
        StateSolver solver = worker.get(StateSolver.class);
        int before = solver.iterations();
        StateSolver.Advance advance = solver.step();
        if (advance == null) {
            return report(solver, new StateSolver.Advance(0, ""), 0, false);
        }
        Iterate old = worker.iterate();
        worker.accept(new Iterate(
                solver.point().state(), old.control(), old.multiplier(), old.constraintMultipliers(), Map.of()));
        return report(solver, advance, solver.iterations() - before, true);
    }

    private static Report report(StateSolver solver, StateSolver.Advance advance, int iterations, boolean moved) {
        StepRecord step = new StepRecord(
                solver.point().objective(),
                solver.residual(),
                0,
                0,
                advance.length(),
                iterations,
                0,
                advance.safeguard());
        return new Report(step, solver.yardstick().first(), moved);
    }

    private static Outcome stopped(String reason, double residual) {
        return Outcome.stopped(String.format(
                Locale.ROOT,
                "The equations were not solved: %s, at a relative residual of %.1e. Check that the boundary conditions"
                        + " fix a solution, or try a better `initial`, a finer mesh or [continuation].",
                reason,
                residual));
    }
}
