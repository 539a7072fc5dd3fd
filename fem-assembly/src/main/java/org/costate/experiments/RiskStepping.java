package org.costate.experiments;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.costate.optimise.Progress;
import org.costate.optimise.pointwise.MultiplierSchedule;
import org.costate.problem.Iterate;
import org.costate.risk.Smoothing;
import org.costate.team.Memory;
import org.costate.team.Outcome;
import org.costate.team.Safeguard;
import org.costate.team.StepRecord;
import org.costate.team.Stepping;
import org.costate.team.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Minimises {@code worst} and {@code cvar} by the steps of any method, which sees only their {@link Smoothing}. Once it has
 * nearly minimised that, the smoothing's multipliers are updated, and it goes on from its own memory as if it had been resumed
 * (the primal-dual method of Kouri and Surowiec). The history shows the exact objective.
 */
final class RiskStepping implements Stepping {
    /** The multipliers change once the method has removed all but this share of the error that their last change made. */
    private static final double LEFT = 0.1;

    /** The same for the gradient beside its terms, since that error cannot exceed the terms however large the change. */
    private static final double LOOSEST = 1e-2;

    /** A method that ends with a larger error than the tolerance cannot place the kinks more exactly, up to this. */
    private static final double LOOSEST_END = 1e-3;

    private static final String UPDATE_BELOW = "risk_update_below";
    private static final String STEPS = "risk_steps";

    private final Worker worker;
    private final ExperimentsProblem problem;
    private final Factory factory;
    private final double tolerance;
    private final MultiplierSchedule schedule;
    private Memory memory;
    private @Nullable Stepping method;
    private double updateBelow;
    private double methodError;
    private int steps;
    private boolean due;

    RiskStepping(
            Worker worker,
            Memory memory,
            ExperimentsProblem problem,
            Factory factory,
            double tolerance,
            MultiplierSchedule schedule) {
        this.worker = worker;
        this.memory = memory;
        this.problem = problem;
        this.factory = factory;
        this.tolerance = tolerance;
        this.schedule = schedule;
        updateBelow = memory.get(UPDATE_BELOW, LOOSEST);
        steps = (int) memory.get(STEPS, 0);
    }

    @Override
    public Report begin(int number) {
        problem.kinked()
                .forEach(term -> Smoothing.recall(memory, prefix(term), shares().length)
                        .ifPresent(stored -> problem.smoothings.put(term, stored)));
        return judged(restarted(number));
    }

    @Override
    public Report step(int number) {
        if (!due) {
            steps++;
            return judged(Objects.requireNonNull(method).step(number));
        }
        Passes.Values values = values();
        // A larger weight slows the method, which is no help while its own error is the larger one.
        problem.smoothings.replaceAll((term, old) -> old.updated(
                problem.measure(term),
                problem.column(values, term),
                shares(),
                schedule.contraction(),
                error(term, values) <= Math.max(tolerance, methodError) ? 1 : schedule.growth()));
        memory = Progress.recall(Memory.EMPTY).into(memory);
        Report begun = restarted(number - 1);
        updateBelow = Math.min(LOOSEST, LEFT * begun.error());
        steps = 1;
        StepRecord changed = begun.step();
        if (changed == null) {
            return judged(begun);
        }
        changed = changed.withSafeguard(Safeguard.MULTIPLIERS.label());
        Report taken = begun.outcome() == null
                ? Objects.requireNonNull(method).step(number)
                : new Report(null, memory, begun.error(), begun.outcome());
        StepRecord row = taken.step();
        return judged(
                row == null
                        ? new Report(changed, begun.memory(), taken.error(), taken.outcome())
                        : new Report(row.after(changed), taken.memory(), taken.error(), taken.outcome()));
    }

    private Report restarted(int number) {
        method = factory.make(worker, memory);
        return method.begin(number);
    }

    /** The method's report, as one of the problem with its kinks. */
    private Report judged(Report own) {
        StepRecord row = own.step();
        if (problem.smoothings.isEmpty() || (row != null && Double.isNaN(row.objective()))) {
            return own;
        }
        Passes.Values values = values();
        if (values.failure() != null) {
            return new Report(
                    row, memory, own.error(), Outcome.stopped("The run ended because " + values.failure() + "."));
        }
        double[] exact = problem.exactValues(values);
        double error = problem.kinked()
                .filter(term -> matters(term, exact))
                .mapToDouble(term -> error(term, values))
                .reduce(0, Math::max);
        if (row != null) {
            memory = own.memory();
            double smooth = new ExperimentsPoint(problem, worker.iterate().control(), values).objective();
            row = row.withObjective(row.objective() + (exact[0] - smooth))
                    .withControlResidual(Math.max(row.controlResidual(), error));
        }
        methodError = own.error();
        Outcome outcome = own.outcome();
        boolean converged = outcome != null && outcome.converged();
        boolean settled = converged || own.error() <= updateBelow;
        due = error > Math.max(tolerance, converged ? Math.min(LOOSEST_END, own.error()) : 0)
                && (outcome == null
                        ? settled || steps >= schedule.mostSteps()
                        : converged || (settled && outcome.reason() == Outcome.Reason.STALLED));
        Memory all = memory.with(UPDATE_BELOW, updateBelow).with(STEPS, steps);
        for (int term : problem.kinked().toArray()) {
            all = smoothing(term).into(all, prefix(term));
        }
        return new Report(row, all, Math.max(own.error(), error), due ? null : outcome);
    }

    /** A term does not if it stands only in constraints that hold exactly and have no multiplier. */
    private boolean matters(int term, double[] exact) {
        double[] multipliers = worker.iterate().constraintMultipliers();
        return IntStream.range(0, problem.functionals.size())
                .filter(k -> Arrays.stream(problem.functionals.get(k).terms()).anyMatch(own -> own == term))
                .anyMatch(k -> k == 0
                        || multipliers[k - 1] != 0
                        || problem.constraints().get(k - 1).project(exact[k]) != exact[k]);
    }

    private double error(int term, Passes.Values values) {
        return smoothing(term).error(problem.measure(term), problem.column(values, term), shares());
    }

    private Smoothing smoothing(int term) {
        return Objects.requireNonNull(problem.smoothings.get(term));
    }

    private Passes.Values values() {
        Iterate iterate = worker.iterate();
        return problem.values(iterate.control(), iterate);
    }

    private double[] shares() {
        return problem.pool.models().shares();
    }

    private static String prefix(int term) {
        return "risk_" + term + "_";
    }
}
