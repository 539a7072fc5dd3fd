package org.costate.results;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import org.costate.part.Part;
import org.costate.space.DisplayField;
import org.costate.space.DisplayField.Places;
import org.costate.space.NodalColumn.Role;

/** Fields to show, made from formulas and without a solver. */
public final class SampledFields {
    private SampledFields() {}

    /** A scalar state. The formula takes a place and the centre of its cell, each with three coordinates. */
    public static DisplayField state(
            Part part, String name, Places places, ToDoubleBiFunction<double[], double[]> formula) {
        int stride = part.cells().stride();
        double[] values = new double
                [places == Places.NODES
                        ? part.nodeCount()
                        : part.ownedCellCount() * (places == Places.CELLS ? 1 : stride)];
        Arrays.fill(values, Double.NaN);
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            double[] centre = centre(part, cell);
            for (int k = 0; k < part.type(cell).nodeCount(part.cells().degree()); k++) {
                int at = switch (places) {
                    case NODES -> part.node(cell, k);
                    case CELLS -> cell;
                    case CELL_NODES -> cell * stride + k;
                };
                values[at] = formula.applyAsDouble(
                        places == Places.CELLS ? centre : point(part, part.node(cell, k)), centre);
            }
        }
        return new DisplayField(Role.STATE, name, 1, places, values);
    }

    private static double[] centre(Part part, int cell) {
        double[] centre = new double[3];
        int vertices = part.type(cell).vertexCount();
        for (int k = 0; k < vertices; k++) {
            for (int axis = 0; axis < part.dimension(); axis++) {
                centre[axis] += part.coordinate(part.node(cell, k), axis) / vertices;
            }
        }
        return centre;
    }

    private static double[] point(Part part, int node) {
        double[] point = new double[3];
        Arrays.setAll(point, axis -> axis < part.dimension() ? part.coordinate(node, axis) : 0);
        return point;
    }
}
