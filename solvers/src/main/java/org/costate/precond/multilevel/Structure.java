package org.costate.precond.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.linalg.sparse.Concatenation;
import org.costate.linalg.sparse.Layout;

/**
 * What a preconditioner knows of a discretisation beyond its matrix. The arrays cover at least the owned points.
 *
 * <p>The value of a linear function at point p is the sum of {@code weights[k]} times its value at the vertex point {@code
 * parents[k]}, for k from {@code parentStart[p]} up to {@code parentStart[p + 1]}. A vertex is its own parent, as is a point
 * without a place. Parents are of the same field and may be ghosts. Eliminated vertices are left out.
 *
 * @param layout whose keys are not negative
 * @param fields the same on every rank
 * @param field the index of each point's field
 * @param constants for each constant that the matrix annihilates, be it on a piece of the mesh or in one component, its owned
 *     entries
 * @param positions three coordinates for each point if any field is elastic, and otherwise none
 */
public record Structure(
        Layout layout,
        List<Field> fields,
        int[] field,
        int[] parentStart,
        int[] parents,
        double[] weights,
        List<int[]> constants,
        double[] positions) {
    /**
     * @param multiplier whether it enforces a constraint on other fields, like a pressure, so that its diagonal block is
     *     zero or may be nearly so
     * @param floating whether the matrix annihilates any of its constants
     * @param elastic whether it is a vector that is resisted through its strain, so that rotations cost as little as
     *     translations
     */
    public record Field(boolean multiplier, boolean floating, boolean elastic) {
        public Field(boolean multiplier, boolean floating) {
            this(multiplier, floating, false);
        }
    }

    /** That of several sets of unknowns together, whose fields follow one another. No constants are listed. */
    public static Structure joined(Concatenation unknowns, List<Structure> parts) {
        int count = unknowns.layout().ownedPoints();
        List<Field> fields = new ArrayList<>();
        int[] field = new int[count];
        int[] parentStart = new int[count + 1];
        IntStream.Builder parents = IntStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        double[] positions = new double
                [parts.stream().flatMap(part -> part.fields.stream()).anyMatch(Field::elastic) ? 3 * count : 0];
        for (int k = 0; k < parts.size(); k++) {
            Structure part = parts.get(k);
            for (int own = 0; own < part.layout.ownedPoints(); own++) {
                int point = unknowns.point(k, own);
                field[point] = fields.size() + part.field[own];
                parentStart[point + 1] = parentStart[point] + part.parentStart[own + 1] - part.parentStart[own];
                for (int link = part.parentStart[own]; link < part.parentStart[own + 1]; link++) {
                    parents.add(unknowns.point(k, part.parents[link]));
                    weights.add(part.weights[link]);
                }
                if (part.positions.length > 0) {
                    System.arraycopy(part.positions, 3 * own, positions, 3 * point, 3);
                }
            }
            fields.addAll(part.fields);
        }
        return new Structure(
                unknowns.layout(),
                List.copyOf(fields),
                field,
                parentStart,
                parents.build().toArray(),
                weights.build().toArray(),
                List.of(),
                positions);
    }
}
