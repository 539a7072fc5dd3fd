package org.costate.pointwise;

import java.util.function.ObjIntConsumer;
import org.costate.problem.Iterate;
import org.costate.space.NodalValues;

/** The levels in time at which a discretisation has its states. A steady one has a single level. */
public interface TimeLevels {
    /** The number of the last level, which is zero without time. */
    int steps();

    double time(int level);

    /** The share of time with which a level counts in the objective. */
    double weight(int level);

    /** Collective: shows the values at each level in turn, or none if the equations cannot be solved. */
    void visit(Iterate iterate, ObjIntConsumer<NodalValues> visitor);

    /** Likewise, with the steps along a change of the controls, which has that of steady states beside it. */
    void visitChanges(Iterate iterate, Iterate change, ObjIntConsumer<NodalValues> visitor);
}
