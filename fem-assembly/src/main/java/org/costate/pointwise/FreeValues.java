package org.costate.pointwise;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.costate.constraint.DirichletNodes;
import org.costate.constraint.Unknowns;
import org.costate.form.Field;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.costate.model.Model;
import org.costate.space.Space;

/**
 * Nodal arrays that are arbitrary where an unknown can change a field, and zero where it is fixed. A value or a derivative
 * that vanishes for them is fixed.
 */
record FreeValues(Unknowns unknowns) {
    /** Collective: at any level but the start. */
    double[][] afterStart() {
        Space space = unknowns.space();
        double[][] nodal = unknowns.states()
                .spread(Vectors.constant(unknowns.states().layout().ownedEntries(), 1));
        for (DirichletNodes.Table table : unknowns.dirichlet().tables()) {
            Field state = space.model().states().get(table.source().state()).field();
            if (table.source().isControlled()) {
                table.governedNodes().stream()
                        .forEach(node ->
                                Arrays.fill(nodal[state.index()], node * state.width(), (node + 1) * state.width(), 1));
            }
        }
        space.model().controls().forEach(control -> Arrays.fill(nodal[space.index(control.field())], 1));
        SplittableRandom random = new SplittableRandom(0);
        for (double[] values : nodal) {
            Arrays.setAll(values, i -> values[i] * random.nextDouble(1, 2));
        }
        return nodal;
    }

    /** Collective: at the start, where a state is fixed unless its start holds a control. */
    double[][] atStart() {
        double[][] nodal = afterStart();
        for (Model.State state : unknowns.space().model().states()) {
            if (state.start().stream().noneMatch(start -> start.dependsOn(Slot.Kind.CONTROL))) {
                Arrays.fill(nodal[state.field().index()], 0);
            }
        }
        return nodal;
    }
}
