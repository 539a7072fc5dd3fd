package org.costate.run;

import java.util.Arrays;
import java.util.List;
import org.costate.assembly.Discretisation;
import org.costate.constraint.Unknowns;
import org.costate.linalg.Vectors;
import org.costate.model.Model;
import org.costate.problem.ControlSpace;
import org.costate.space.Display;
import org.costate.space.DisplayField;
import org.costate.space.NodalColumn;
import org.costate.space.Space;

/** Where control fields lie at their bounds, for the report. */
final class ActiveBounds {
    /** A barrier leaves a control within about the root of the tolerance of its bound. No picture resolves less. */
    private static final double NEAR = 1e-4;

    private ActiveBounds() {}

    /**
     * Collective: for each control field that is constant in time and reaches a bound, a field that has the sign of a
     * multiplier: -1 at the upper bound, 1 at the lower one, and 0 between them.
     */
    static List<DisplayField> of(Discretisation discretisation, double[] control) {
        ControlSpace controls = discretisation.problem().controlSpace();
        double[] near =
                controls.fields().spread(Vectors.scaled(NEAR, controls.fields().variation(control)));
        double[] sides = new double[control.length];
        Arrays.setAll(
                sides,
                i -> control[i] >= controls.upper()[i] - near[i]
                        ? -1
                        : control[i] <= controls.lower()[i] + near[i] ? 1 : 0);
        double[] reached = controls.fields().largest(sides);
        Unknowns unknowns = discretisation.unknowns();
        Space space = unknowns.space();
        double[][] nodal = unknowns.controls()
                .spread(Arrays.copyOf(sides, unknowns.controls().layout().ownedEntries()));
        List<String> names = List.of(controls.fields().names());
        return space.model().controls().stream()
                .map(Model.Control::field)
                .filter(field -> !field.isReal() && space.model().inTime(field).isEmpty())
                .filter(field -> reached[names.indexOf(field.name())] > 0)
                .map(field -> Display.of(space, NodalColumn.Role.CONSTRAINT, field, nodal[space.index(field)]))
                .map(shown -> new DisplayField(
                        shown.role(), "bounds of " + shown.field(), shown.width(), shown.places(), shown.values()))
                .toList();
    }
}
