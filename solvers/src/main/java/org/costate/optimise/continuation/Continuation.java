package org.costate.optimise.continuation;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.costate.problem.Iterate;
import org.costate.team.Journal;
import org.costate.team.Method;
import org.costate.team.OffsetJournal;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Team;

/**
 * Continuation in a parameter (Biros and Ghattas, 2005, part II, section 2.3) and mesh sequencing (Keyes et al., 2001).
 * Each leg starts from the last one's iterate and L-BFGS pairs, and is solved loosely unless it is the last. When a leg
 * fails, the step in the parameter is halved. Running out of steps is no failure for a method that has its own
 * {@linkplain Method#stepsForEasierProblem limit} for the easier problems.
 *
 * @param legs with the case as written last; a new run's workers are at the first
 * @param pose makes the workers hold another leg's problem, with their iterate carried over
 */
public record Continuation(Method method, List<Leg> legs, Consumer<Leg> pose) implements Method {
    private static final double LOOSE = 1e-3;
    private static final int MOST_HALVINGS = 8;

    /** The iterate from which the present leg began. */
    private record Foothold(Iterate iterate) {}

    /**
     * Where the continuation stands.
     *
     * @param target the leg that it is heading for
     * @param value the parameter now, which is short of the target's after a halving
     * @param reached the last value that was solved, or NaN
     * @param began the number of steps recorded before the present leg
     */
    private record Position(int target, double value, double reached, int began, int halvings) {
        static Position from(Map<String, Double> memory, Leg first) {
            return new Position(
                    memory.getOrDefault("continuation_leg", 0.0).intValue(),
                    memory.getOrDefault("continuation_value", first.value()),
                    memory.getOrDefault("continuation_reached", Double.NaN),
                    memory.getOrDefault("continuation_began", 0.0).intValue(),
                    memory.getOrDefault("continuation_halvings", 0.0).intValue());
        }

        /** Shows the method only the steps of its own leg, and marks where the leg begins. */
        Journal within(Journal whole) {
            Map<String, Double> all = new HashMap<>();
            all.put("continuation_leg", (double) target);
            all.put("continuation_value", value);
            all.put("continuation_reached", reached);
            all.put("continuation_began", (double) began);
            all.put("continuation_halvings", (double) halvings);
            all.values().removeIf(number -> number.isNaN());
            return new OffsetJournal(whole, began, halvings > 0 ? "continuation-halved" : "continuation", all);
        }
    }

    @Override
    public Outcome solve(Team team, Settings settings, Journal journal) {
        Settings loose = settings.with(Settings.TOLERANCE, Math.max(LOOSE, settings.get(Settings.TOLERANCE)));
        OptionalInt enough = method.stepsForEasierProblem();
        if (enough.isPresent()
                && !(settings.has(Settings.MAX_ITERATIONS)
                        && settings.get(Settings.MAX_ITERATIONS) < enough.getAsInt())) {
            loose = loose.with(Settings.MAX_ITERATIONS, enough.getAsInt());
        }
        Position at = Position.from(journal.memory(), legs.get(0));
        while (true) {
            Leg target = legs.get(at.target());
            boolean arrived = Double.compare(at.value(), target.value()) == 0;
            boolean last = arrived && at.target() == legs.size() - 1;
            team.run("continuation", worker -> {
                worker.keep(Foothold.class, new Foothold(worker.iterate()));
                return true;
            });
            Outcome outcome = method.solve(team, last ? settings : loose, at.within(journal));
            boolean done =
                    outcome.converged() || (enough.isPresent() && outcome.reason() == Outcome.Reason.ITERATION_LIMIT);
            if (done && last) {
                return outcome;
            }
            if (done) {
                int next = arrived ? at.target() + 1 : at.target();
                at = new Position(
                        next, legs.get(next).value(), at.value(), journal.recorded(), arrived ? 0 : at.halvings());
            } else if (Math.abs(at.value() - at.reached()) > 0 && at.halvings() < MOST_HALVINGS) {
                team.run("continuation", worker -> {
                    worker.accept(worker.get(Foothold.class).iterate());
                    return true;
                });
                double halfway = (at.reached() + at.value()) / 2;
                at = new Position(at.target(), halfway, at.reached(), journal.recorded(), at.halvings() + 1);
            } else {
                return last
                        ? outcome
                        : new Outcome(outcome.reason(), failedAt(at.value(), target.refine()) + outcome.message());
            }
            pose.accept(new Leg(at.value(), legs.get(at.target()).refine()));
        }
    }

    private static String failedAt(double value, int refine) {
        String parameter = Double.isNaN(value) ? "" : String.format(Locale.ROOT, "the value %.6g and ", value);
        return "The continuation ended at " + parameter + "refinement " + refine + ", short of the case itself. ";
    }
}
