package org.costate.time;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.costate.assembly.ActiveNodes;
import org.costate.assembly.Discretisation;
import org.costate.assembly.Domains;
import org.costate.assembly.Quantities;
import org.costate.constraint.NodalIterates;
import org.costate.constraint.Tabulation;
import org.costate.constraint.Unknowns;
import org.costate.model.CaseDefinition;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.problem.Iterate;
import org.costate.space.Display;
import org.costate.space.DisplayField;
import org.costate.space.NodalTable;
import org.costate.space.Space;
import org.costate.team.Settings;
import org.costate.team.Worker;
import org.costate.time.control.ControlKnots;
import org.costate.time.control.KnotTabulation;
import org.costate.time.term.StateNodes;

/** A case with time on one rank's part. An iterate holds the states at the end, and the multipliers of the first step. */
public final class TransientDiscretisation implements Discretisation {

    /** Hears of the states after some steps. */
    public interface Snapshots {
        /**
         * @param owned the states at the nodes that this rank owns
         * @param everywhere as a viewer shows them
         */
        void accept(int level, double time, NodalTable owned, List<DisplayField> everywhere);
    }

    private final Space space;
    private final CaseDefinition.Time time;
    private final Unknowns unknowns;
    private final Quantities quantities;
    private final Tabulation tabulation;
    private final NodalIterates iterates;
    private final TransientProblem problem;

    /** Collective. */
    public TransientDiscretisation(Space space, Settings settings) {
        this.space = space;
        time = Objects.requireNonNull(space.model().source().time());
        Domains domains = new Domains(space);
        unknowns = ActiveNodes.unknowns(domains, time.end());

        problem = new TransientProblem(new StateNodes(domains, unknowns), time, settings);
        quantities = new TransientQuantities(problem, time.end());
        tabulation = new Tabulation(unknowns, problem.constraints().size());
        iterates = problem.knots.inTime().isEmpty()
                ? tabulation
                : new KnotTabulation(tabulation, problem.knots, problem.instants);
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
    public Quantities quantities() {
        return quantities;
    }

    @Override
    public NodalIterates iterates() {
        return iterates;
    }

    @Override
    public long controlCount() {
        return problem.knots.count();
    }

    public ControlKnots knots() {
        return problem.knots;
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
                                tabulation.stateTable(
                                        nodal,
                                        point.outcome().trajectory().controls().constant()),
                                Display.states(space, nodal));
                    }
                }));
    }
}
