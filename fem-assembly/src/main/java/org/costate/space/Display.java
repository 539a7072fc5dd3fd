package org.costate.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.costate.element.ReferenceCell;
import org.costate.element.Rule;
import org.costate.form.Field;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.part.Part;
import org.costate.space.NodalColumn.Role;

/** Samples fields where a viewer needs them. */
public final class Display {
    private Display() {}

    /** The states alone, from their nodal arrays. */
    public static List<DisplayField> states(Space space, double[][] nodal) {
        return space.model().states().stream()
                .map(state ->
                        of(space, Role.STATE, state.field(), nodal[state.field().index()]))
                .toList();
    }

    /** The states with their multipliers, and the control fields. */
    public static List<DisplayField> all(Space space, double[][] nodal, double[][] multipliers) {
        List<DisplayField> shown = new ArrayList<>();
        for (Field field : space.fields()) {
            if (field.kind() == Slot.Kind.STATE) {
                shown.add(of(space, Role.STATE, field, nodal[field.index()]));
                shown.add(of(space, Role.MULTIPLIER, field, multipliers[field.index()]));
            } else if (!field.isReal()) {
                shown.add(of(space, Role.CONTROL, field, nodal[space.index(field)]));
            }
        }
        return shown;
    }

    /** One field, from its nodal array. */
    public static DisplayField of(Space space, Role role, Field field, double[] nodal) {
        DofMap dofs = space.dofs(field);
        DisplayField.Places places = field.element().isContinuous()
                ? DisplayField.Places.NODES
                : field.element().degree() == 0 && !dofs.isOnFacets()
                        ? DisplayField.Places.CELLS
                        : DisplayField.Places.CELL_NODES;
        double[] values = places == DisplayField.Places.NODES
                ? atNodes(space, field, nodal)
                : inCells(space, field, nodal, places == DisplayField.Places.CELLS);
        return new DisplayField(role, field.name(), field.width(), places, values);
    }

    private static double[] atNodes(Space space, Field field, double[] nodal) {
        int width = field.width();
        double[] values =
                space.interpolation(space.dofs(field), space.meshNodes(), 0).apply(nodal, width);
        BitSet alive = space.support(field).nodes(space.meshNodes());
        alive.and(space.meshNodes().nodes(space.part().ownedCellCount()));
        Arrays.setAll(values, at -> alive.get(at / width) ? values[at] : Double.NaN);
        return values;
    }

    private static double[] inCells(Space space, Field field, double[] nodal, boolean constant) {
        Part part = space.part();
        int width = field.width();
        int stride = constant ? 1 : part.cells().stride();
        double[] values = Vectors.constant(part.ownedCellCount() * stride * width, Double.NaN);
        DofMap dofs = space.dofs(field);
        int[] last = {-1};
        dofs.forEach(part.ownedCellCount(), (cell, side, j, node) -> {
            if (!space.support(field).covers(cell, side)) {
                return;
            }
            // A cell's facets come one after another, and a later one replaces an earlier one on their common edge.
            boolean first = last[0] != Facet.of(cell, side - Rule.INTERIOR);
            last[0] = Facet.of(cell, side - Rule.INTERIOR);
            CellType type = part.type(cell);
            CellType shown = side == Rule.INTERIOR ? type : type.facetType(side);
            for (int i = 0; i < (constant ? 1 : shown.nodeCount(part.cells().degree())); i++) {
                int k = side == Rule.INTERIOR ? i : type.facetNode(side, i);
                double weight = field.element().value(type, j, ReferenceCell.node(type, k));
                for (int c = 0, at = (cell * stride + k) * width; c < width; c++, at++) {
                    values[at] = (first ? 0 : values[at]) + weight * nodal[node * width + c];
                }
            }
        });
        return values;
    }
}
