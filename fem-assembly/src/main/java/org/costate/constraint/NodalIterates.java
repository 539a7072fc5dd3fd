package org.costate.constraint;

import java.util.List;
import org.costate.problem.Iterate;
import org.costate.space.DisplayField;
import org.costate.space.NodalTable;

/** Iterates as values at nodes, which is how they are stored, shown and carried to another mesh. All is collective. */
public interface NodalIterates {
    Unknowns unknowns();

    /** The iterate at the nodes that this rank owns. */
    NodalTable table(Iterate iterate);

    /**
     * The inverse of {@link #table}. Each row may be on any one rank, but all ranks list the same columns in the same
     * order. Coordinates are not read. Throws {@link IllegalArgumentException} if an unknown is missing.
     */
    Iterate restore(NodalTable rows);

    /** Every state, multiplier and control field on the owned cells. */
    List<DisplayField> fields(Iterate iterate);

    /** An iterate of the same case on the same parts, refined fewer times or as often, interpolated to this level. */
    Iterate transfer(NodalIterates coarser, Iterate iterate);
}
