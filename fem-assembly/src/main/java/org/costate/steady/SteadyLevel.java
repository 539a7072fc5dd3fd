package org.costate.steady;

import java.util.function.ObjIntConsumer;
import org.costate.pointwise.TimeLevels;
import org.costate.problem.Iterate;
import org.costate.space.NodalValues;
import org.costate.space.Space;

/** The one level of a steady problem, as its pointwise constraints see it. */
record SteadyLevel(SteadyProblem problem, Border border) implements TimeLevels {
    @Override
    public int steps() {
        return 0;
    }

    @Override
    public double time(int level) {
        return 0;
    }

    @Override
    public double weight(int level) {
        return 1;
    }

    @Override
    public void visit(Iterate iterate, ObjIntConsumer<NodalValues> visitor) {
        visitor.accept(problem.unknowns.space().values(nodal(iterate), 0), 0);
    }

    @Override
    public void visitChanges(Iterate iterate, Iterate change, ObjIntConsumer<NodalValues> visitor) {
        Space space = problem.unknowns.space();
        double[][] nodal = nodal(iterate);
        double[][] steps = problem.unknowns.states().spread(border.trim(change.state()));
        problem.controlMap.at(nodal).addToNodes(change.control(), steps);
        visitor.accept(space.values(nodal, 0).along(space.values(steps, 0)), 0);
    }

    private double[][] nodal(Iterate iterate) {
        return problem.unknowns.nodal(border.trim(iterate.state()), iterate.control());
    }
}
