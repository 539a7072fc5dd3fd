package org.costate.time;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.assembly.ActiveNodes;
import org.costate.assembly.Discretisation;
import org.costate.assembly.Domains;
import org.costate.constraint.Tabulation;
import org.costate.constraint.Transfer;
import org.costate.constraint.Unknowns;
import org.costate.functional.Outputs;
import org.costate.linalg.Vectors;
import org.costate.model.CaseDefinition;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.problem.Iterate;
import org.costate.space.Display;
import org.costate.space.DisplayField;
import org.costate.space.NodalTable;
import org.costate.space.Space;
import org.costate.steady.Imbalance;
import org.costate.team.Settings;
import org.costate.team.Worker;
import org.costate.time.step.Stability;
import org.costate.time.sweep.Trajectory;
import org.costate.time.term.StateNodes;

/** A case with time on one rank's part. An iterate holds the states at the end, and the multipliers of the first step. */
public final class TransientDiscretisation implements Discretisation {
    /** An optimum this near to the stability limit may have been held back by it. */
    private static final double NEAR_LIMIT = 1.02;

    /** Hears of the states after some steps. */
    public interface Snapshots {
        /**
         * @param owned the states at the nodes that this rank owns
         * @param everywhere as {@link #fields} gives them
         */
        void accept(int level, double time, NodalTable owned, List<DisplayField> everywhere);
    }

    private final Space space;
    private final CaseDefinition.Time time;
    private final Unknowns unknowns;
    private final Outputs outputs;
    private final Tabulation tabulation;
    private final TransientProblem problem;
    private final long[] counts;

    /** Collective. */
    public TransientDiscretisation(Space space, Settings settings) {
        this.space = space;
        time = Objects.requireNonNull(space.model().source().time());
        Domains domains = new Domains(space);
        unknowns = ActiveNodes.unknowns(domains, time.end());
        outputs = new Outputs(domains);
        tabulation = new Tabulation(unknowns);
        problem = new TransientProblem(new StateNodes(domains, unknowns), time, settings);
        counts = new long[] {unknowns.stateCount(), unknowns.controlCount()};
    }

    @Override
    public TransientProblem problem() {
        return problem;
    }

    @Override
    public Unknowns unknowns() {
        return unknowns;
    }

    @Override
    public void equip(Worker worker) {
        worker.keep(ReducedProblem.class, problem);
        worker.keep(TransientProblem.class, problem);
    }

    @Override
    public long stateCount() {
        return counts[0];
    }

    @Override
    public long controlCount() {
        return counts[1];
    }

    @Override
    public Map<String, Double> outputs(Iterate iterate) {
        return outputs.evaluate(unknowns.nodal(iterate.state(), iterate.control()), time.end());
    }

    @Override
    public Map<String, Double> scalars(Iterate iterate) {
        return unknowns.scalars(iterate.control());
    }

    @Override
    public double[] constraintValues(Iterate iterate) {
        return problem.recall(iterate.control())
                .map(TransientPoint::constraintValues)
                .orElseGet(() -> unknown(problem.constraints().size()));
    }

    @Override
    public List<double[]> predictions(Iterate iterate) {
        return problem.recall(iterate.control())
                .map(point -> problem.sweeps.predictions(point.outcome()))
                .orElseGet(() -> space.model().observations().stream()
                        .map(table -> unknown(table.readings().count()))
                        .toList());
    }

    @Override
    public List<String> warnings(Iterate iterate) {
        List<String> warnings = new ArrayList<>(problem.nodes.domains().notes());
        problem.sweeps.readings().sensors().forEach(table -> warnings.addAll(table.notes()));
        problem.balance.modes().forEach(mode -> warnings.addAll(mode.warnings()));
        problem.recall(iterate.control()).ifPresent(point -> {
            Trajectory trajectory = point.outcome().trajectory();
            problem.balance.imbalances(problem.stepper, trajectory).stream()
                    .filter(Imbalance::isNotable)
                    .forEach(imbalance -> warnings.add(imbalance.message()));
            if (Stability.dependsOnControls(problem.stepper)
                    && new Stability(problem.stepper, trajectory.controls()).exceeded(NEAR_LIMIT)) {
                warnings.add("the time step is within 2% of its stability limit, which the controls are not allowed to"
                        + " cross: raise time.steps");
            }
        });
        return warnings;
    }

    @Override
    public List<String> faults(Iterate iterate) {
        if (problem.balance.modes().isEmpty()) {
            return List.of();
        }
        return problem.recall(iterate.control()).stream()
                .flatMap(point -> problem
                        .balance
                        .imbalances(problem.stepper, point.outcome().trajectory())
                        .stream())
                .filter(Imbalance::isFault)
                .map(Imbalance::message)
                .toList();
    }

    /** Collective: whether every time step can be solved for the iterate's controls. */
    public boolean reachesEnd(Iterate iterate) {
        return problem.recall(iterate.control()).isPresent();
    }

    /** Collective: shows the start, and the ends of at most this many nearly equal intervals. */
    public void replay(Iterate iterate, int intervals, Snapshots snapshots) {
        BitSet shown = new BitSet();
        for (int k = 0; k <= Math.min(intervals, time.steps()); k++) {
            shown.set((int) Math.round((double) k * time.steps() / Math.min(intervals, time.steps())));
        }
        problem.recall(iterate.control())
                .ifPresent(point -> point.outcome().trajectory().forwards(frame -> {
                    if (shown.get(frame.level())) {
                        double[][] nodal = problem.nodes.all().spread(frame.states());
                        snapshots.accept(
                                frame.level(),
                                problem.stepper.stencil().time(frame.level()),
                                tabulation.stateTable(nodal),
                                Display.states(space, nodal));
                    }
                }));
    }

    @Override
    public NodalTable table(Iterate iterate) {
        return tabulation.table(iterate);
    }

    @Override
    public Iterate restore(NodalTable rows) {
        return tabulation.restore(rows, problem.constraints().size());
    }

    @Override
    public List<DisplayField> fields(Iterate iterate) {
        return Display.all(space, unknowns.nodal(iterate.state(), iterate.control()), unknowns.states().spread(iterate.multiplier()));
    }

    @Override
    public Iterate transfer(Discretisation coarser, Iterate iterate) {
        return new Transfer(coarser.unknowns(), unknowns).apply(iterate);
    }

    private static double[] unknown(int count) {
        return Vectors.scaled(Double.NaN, new double[count]);
    }
}
