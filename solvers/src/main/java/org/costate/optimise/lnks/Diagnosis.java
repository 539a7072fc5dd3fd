package org.costate.optimise.lnks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.costate.team.Outcome;

/** Reads from the course of a solve why it does not converge. */
final class Diagnosis {
    /** The steps over which a trend must hold before it ends a run. */
    private static final int PATIENCE = 20;

    /** An objective this many times below zero as it was large at first has run away. */
    private static final double RUNAWAY = 1e18;

    private final List<PointStatus> course = new ArrayList<>();
    private final double tolerance;

    Diagnosis(double tolerance) {
        this.tolerance = tolerance;
    }

    /** Notes a step, and tells whether going on is pointless. */
    Optional<Outcome> after(PointStatus status) {
        course.add(status);
        if (course.size() > 2) {
            double size = Math.max(
                    Math.abs(course.get(0).objective()), Math.abs(course.get(1).objective()));
            if (size > 0 && status.objective() < -RUNAWAY * size && status.equations() <= SqpState.ROUGHLY) {
                return Optional.of(Outcome.UNBOUNDED);
            }
        }
        return course.size() > PATIENCE ? verdict(PATIENCE) : Optional.empty();
    }

    /** What the last few steps say of a run that has to stop anyway. */
    Optional<Outcome> verdictSoFar() {
        return verdict(Math.min(3, course.size() - 1));
    }

    Outcome outOfSteps() {
        return verdictSoFar()
                .orElse(new Outcome(
                        Outcome.Reason.ITERATION_LIMIT,
                        String.format(
                                Locale.ROOT,
                                "solver.max_iterations was reached, at a relative residual of %.1e. Try [continuation] in the parameter that makes the problem"
                                        + " hard, more regularisation, a better `initial` or a looser solver.tolerance.",
                                course.get(course.size() - 1).worst())));
    }

    private Optional<Outcome> verdict(int steps) {
        List<PointStatus> recent = course.subList(course.size() - 1 - steps, course.size());
        PointStatus first = recent.get(0);
        if (recent.stream()
                        .allMatch(status ->
                                status.violation() > Math.max(Math.sqrt(tolerance), 0.9 * leastViolation(steps)))
                && first.violation() > 0) {
            return Optional.of(Outcome.INFEASIBLE);
        }
        boolean falling = steps > 1;
        for (int k = 1; k <= steps; k++) {
            double fall = recent.get(k - 1).objective() - recent.get(k).objective();
            falling &= fall > 0
                    && fall >= 0.5 * (first.objective() - recent.get(1).objective())
                    && recent.get(k).controlSize() > recent.get(k - 1).controlSize()
                    && recent.get(k).control() > Math.sqrt(tolerance);
        }
        double lowest = recent.get(steps).objective();
        return falling && lowest < 0 ? Optional.of(Outcome.UNBOUNDED) : Optional.empty();
    }

    /** The least violation before the recent steps. */
    private double leastViolation(int steps) {
        return course.subList(0, course.size() - steps).stream()
                .mapToDouble(PointStatus::violation)
                .min()
                .orElse(0);
    }
}
