package org.costate.assembly;

import java.util.List;
import java.util.Map;
import org.costate.constraint.Unknowns;
import org.costate.problem.Iterate;
import org.costate.problem.ProblemDefinition;
import org.costate.space.DisplayField;
import org.costate.space.NodalTable;
import org.costate.team.Worker;

/**
 * A case on one rank's part of the mesh: the problem to solve, and what its iterates mean. Whatever takes an iterate or
 * a table is collective, and numbers come back the same on every rank.
 */
public interface Discretisation {
    ProblemDefinition problem();

    Unknowns unknowns();

    /** Gives a worker what the methods ask it for. */
    void equip(Worker worker);

    /** The free state unknowns on all ranks. */
    long stateCount();

    /** The free control unknowns on all ranks. */
    long controlCount();

    /** The case's outputs, in its order. */
    Map<String, Double> outputs(Iterate iterate);

    /** The scalar controls, in the case's order. */
    Map<String, Double> scalars(Iterate iterate);

    /** The value of each of the problem's constraints. */
    double[] constraintValues(Iterate iterate);

    /** For each table of observations, the value that the iterate predicts for each row. */
    List<double[]> predictions(Iterate iterate);

    /** What a user should know about a solution before trusting it. */
    List<String> warnings(Iterate iterate);

    /** Why an iterate whose residuals are small is still no solution of the case. */
    List<String> faults(Iterate iterate);

    /** The iterate at the nodes that this rank owns. */
    NodalTable table(Iterate iterate);

    /** The inverse of {@link #table}. Each row may be on any one rank, but all ranks list the same columns in the same order. Coordinates are not read. */
    Iterate restore(NodalTable rows);

    /**
     * Every state, multiplier and control field, with a row for each node of the part. The values hold at the nodes of
     * owned cells, which come first; fields of a lower degree than the part are interpolated.
     */
    List<DisplayField> fields(Iterate iterate);

    /** An iterate of the same case on the same parts, refined fewer times or as often, interpolated to this level. */
    Iterate transfer(Discretisation coarser, Iterate iterate);
}
