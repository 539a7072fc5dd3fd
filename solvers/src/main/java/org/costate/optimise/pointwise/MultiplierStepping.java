package org.costate.optimise.pointwise;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.optimise.Progress;
import org.costate.problem.PointValues;
import org.costate.problem.PointwiseConstraints;
import org.costate.problem.PointwisePenalty;
import org.costate.team.Memory;
import org.costate.team.Outcome;
import org.costate.team.Safeguard;
import org.costate.team.StepRecord;
import org.costate.team.Stepping;
import org.costate.team.Worker;
import org.jspecify.annotations.Nullable;

/**
 * The method of multipliers for pointwise constraints (Ito and Kunisch, 1990), around the steps of another method. That one
 * sees only an objective with a penalty in it. Once it has nearly minimised that, the multipliers are updated, and it goes on
 * from its own memory as if it had been resumed. The penalties are integrals, so no decision depends on the number of points.
 */
public final class MultiplierStepping implements Stepping {
    /** The multipliers change once the method has removed all but this share of the error that their last change made. */
    private static final double LEFT = 0.1;

    /** The same for the gradient beside its terms, since that error cannot exceed the terms however large the change. */
    private static final double LOOSEST = 1e-2;

    private static final String UPDATE_BELOW = "pointwise_update_below";
    private static final String STEPS = "pointwise_steps";

    private final Worker worker;
    private final PointwiseConstraints constraints;
    private final Factory factory;
    private final double tolerance;
    private final MultiplierSchedule schedule;

    private Memory memory;
    private @Nullable Stepping method;
    private List<PenaltyState> states = List.of();
    private List<PointwisePenalty> penalties = List.of();
    private List<MultiplierEstimate> estimates = List.of();
    private double objective;
    private double updateBelow;
    private int steps;
    private boolean due;

    private MultiplierStepping(
            Worker worker, Memory memory, Factory factory, double tolerance, MultiplierSchedule schedule) {
        this.worker = worker;
        this.memory = memory;
        this.factory = factory;
        this.tolerance = tolerance;
        this.schedule = schedule;
        constraints = worker.get(PointwiseConstraints.class);
        updateBelow = memory.get(UPDATE_BELOW, LOOSEST);
        steps = (int) memory.get(STEPS, 0);
    }

    /** The same method, which also keeps the {@link PointwiseConstraints} that a worker has. */
    public static Factory around(Factory factory, double tolerance, MultiplierSchedule schedule) {
        return (worker, memory) -> worker.find(PointwiseConstraints.class).isPresent()
                ? new MultiplierStepping(worker, memory, factory, tolerance, schedule)
                : factory.make(worker, memory);
    }

    @Override
    public Report begin(int number) {
        int count = constraints.names().size();
        List<PointValues> stored = IntStream.range(0, count)
                .mapToObj(worker.iterate()::pointwiseMultiplier)
                .toList();
        states = IntStream.range(0, count)
                .mapToObj(k -> PenaltyState.recall(memory, k))
                .flatMap(Optional::stream)
                .toList();
        if (!states.isEmpty()) {
            return judged(restarted(stored, number));
        }
        constraints.penalise(Collections.nCopies(count, PointwisePenalty.NONE));
        Report plain = factory.make(worker, memory).begin(number);
        StepRecord first = plain.step();
        if (first == null || !Double.isFinite(first.objective())) {
            return plain;
        }
        List<PointwiseReport> reports = PointwiseReport.of(worker.comm(), constraints, worker.iterate());
        double[] weights = Arrays.stream(new FirstWeights(worker, constraints).find(first.objective()))
                .mapToDouble(FirstWeights.Estimate::weight)
                .toArray();
        states = IntStream.range(0, count)
                .mapToObj(k -> new PenaltyState(
                        weights[k],
                        ValueRange.recall(memory, k).orElse(reports.get(k).range()),
                        0,
                        0,
                        0))
                .toList();
        Report report = judged(restarted(stored, number));
        StepRecord row = report.step();
        objective = first.objective();
        return row == null
                ? report
                : new Report(
                        row.withObjective(objective).after(first), report.memory(), report.error(), report.outcome());
    }

    @Override
    public Report step(int number) {
        if (!due) {
            steps++;
            return judged(Objects.requireNonNull(method).step(number));
        }
        states = IntStream.range(0, states.size())
                .mapToObj(k -> states.get(k).updated(estimates.get(k), objective, schedule, error(k) <= tolerance))
                .toList();
        memory = Progress.recall(Memory.EMPTY).into(memory);
        Report begun = restarted(
                estimates.stream().map(MultiplierEstimate::multipliers).toList(), number - 1);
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

    /** Begins the method anew, with these multipliers and the present weights. */
    private Report restarted(List<PointValues> multipliers, int number) {
        penalties = IntStream.range(0, states.size())
                .mapToObj(k -> new PointwisePenalty(states.get(k).weight(), multipliers.get(k)))
                .toList();
        constraints.penalise(penalties);
        // Its matrices must be free before the next ones are made.
        method = null;
        method = factory.make(worker, memory);
        return method.begin(number);
    }

    /** The method's report, as one of the problem with its constraints. */
    private Report judged(Report own) {
        estimates = MultiplierEstimate.of(worker.comm(), constraints, penalties, worker.iterate());
        worker.accept(worker.iterate()
                .withPointwise(
                        estimates.stream().map(MultiplierEstimate::multipliers).toList()));
        double error =
                IntStream.range(0, states.size()).mapToDouble(this::error).reduce(0, Math::max);
        StepRecord row = own.step();
        if (row != null) {
            memory = own.memory();
            objective = row.objective()
                    - estimates.stream().mapToDouble(MultiplierEstimate::term).sum();
            row = row.withObjective(objective).withControlResidual(Math.max(row.controlResidual(), error));
        }
        Outcome outcome = own.outcome();
        boolean stalled = outcome != null && outcome.reason() == Outcome.Reason.STALLED;
        boolean settled = (outcome != null && outcome.converged()) || own.error() <= updateBelow;
        due = error > tolerance
                && (outcome == null
                        ? settled || steps >= schedule.mostSteps()
                        : settled && (stalled || outcome.converged()));
        Memory all = memory.with(UPDATE_BELOW, updateBelow).with(STEPS, steps);
        for (int k = 0; k < states.size(); k++) {
            all = states.get(k).into(all, k);
        }
        return new Report(row, all, Math.max(own.error(), error), outcome(due ? null : outcome, stalled));
    }

    /** @param own the method's, unless the multipliers are about to change */
    private @Nullable Outcome outcome(@Nullable Outcome own, boolean stalled) {
        boolean infeasible = IntStream.range(0, states.size()).anyMatch(k -> seemsInfeasible(k, stalled));
        PointwiseVerdict verdict = new PointwiseVerdict(
                worker,
                IntStream.range(0, states.size())
                        .mapToDouble(k -> tolerance * states.get(k).scale(estimates.get(k)))
                        .toArray());
        return infeasible ? verdict.infeasible() : own == null ? null : verdict.completed(own);
    }

    private boolean seemsInfeasible(int constraint, boolean stalled) {
        return error(constraint) > tolerance && states.get(constraint).seemsInfeasible(stalled);
    }

    private double error(int constraint) {
        return states.get(constraint).error(estimates.get(constraint));
    }
}
