package org.costate.assembly;

import org.costate.constraint.NodalIterates;
import org.costate.constraint.Unknowns;
import org.costate.problem.ProblemDefinition;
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

    Quantities quantities();

    NodalIterates iterates();
}
