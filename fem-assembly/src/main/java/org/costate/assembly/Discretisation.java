package org.costate.assembly;

import java.util.List;
import java.util.Map;
import org.costate.constraint.NodalIterates;
import org.costate.constraint.Unknowns;
import org.costate.model.Observations;
import org.costate.problem.Iterate;
import org.costate.problem.ProblemDefinition;
import org.costate.space.KnotColumn;
import org.costate.team.Worker;

/** A case on one rank's part of the mesh: the problem to solve, and what its iterates mean. */
public interface Discretisation {
    ProblemDefinition problem();

    Unknowns unknowns();

    /** Gives a worker what the methods ask it for. */
    void equip(Worker worker);

    /** The free state unknowns on all ranks. */
    default long stateCount() {
        return unknowns().stateCount();
    }

    /** The free control unknowns on all ranks. */
    default long controlCount() {
        return unknowns().controlCount();
    }

    /** Itself or, with experiments, the first of them, which is the one that is shown. */
    default Discretisation first() {
        return this;
    }

    /** The tables of which {@link Quantities#predictions} are, with the rows of all experiments. */
    default List<Observations> observations() {
        return unknowns().space().model().observations();
    }

    Quantities quantities();

    NodalIterates iterates();

    /** Collective: an iterate's controls in time, at the nodes that this rank owns. */
    default List<KnotColumn> controlsInTime(Iterate iterate) {
        return unknowns().space().model().hasControlsInTime()
                ? iterates().table(iterate.withExtras(Map.of())).inTime()
                : List.of();
    }
}
