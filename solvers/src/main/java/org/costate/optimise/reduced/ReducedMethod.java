package org.costate.optimise.reduced;

import java.io.Serializable;
import java.util.Map;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.StepRecord;
import org.costate.team.Team;

/** Newton-CG, Gauss-Newton-CG or L-BFGS in the space of the controls. An outer step is one stage. */
public record ReducedMethod(Curvature curvature) implements Method, Serializable {
    /** L-BFGS converges linearly, and the objective's error is about the square of this. */
    private static final double SECANT_TOLERANCE = 1e-6;

    private static final int SECANT_STEPS = 2000;

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        Map<String, Double> memory = Map.copyOf(journal.memory());
        Report report = team.run("first guess", worker -> {
            Descent descent = new Descent(worker, settings, curvature, goal(settings), new Memory(memory));
            worker.keep(Descent.class, descent);
            return descent.begin();
        });
        if (journal.recorded() == 0) {
            record(report, journal);
        }
        int limit = mostSteps(settings);
        while (report.outcome() == null && journal.recorded() <= limit) {
            report =
                    team.run("reduced step", worker -> worker.get(Descent.class).step());
            record(report, journal);
        }
        team.run("release", worker -> {
            worker.forget(Descent.class);
            return true;
        });
        Outcome outcome = report.outcome();
        return outcome != null
                ? outcome
                : new Outcome(
                        Outcome.Reason.ITERATION_LIMIT,
                        "No convergence in " + limit
                                + " steps. Raise solver.max_iterations, loosen solver.tolerance or try another solver.method.");
    }

    private static void record(Report report, Journal journal) {
        StepRecord step = report.step();
        if (step != null) {
            journal.record(step, report.memory());
        }
    }

    private Goal goal(Settings settings) {
        double strict = settings.get(Settings.TOLERANCE);
        boolean loose = curvature == Curvature.SECANT && !settings.has(Settings.TOLERANCE);
        return new Goal(loose ? SECANT_TOLERANCE : strict, strict);
    }

    private int mostSteps(Settings settings) {
        boolean many = curvature == Curvature.SECANT && !settings.has(Settings.MAX_ITERATIONS);
        return many ? SECANT_STEPS : settings.get(Settings.MAX_ITERATIONS);
    }
}
