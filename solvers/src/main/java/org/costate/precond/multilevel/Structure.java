package org.costate.precond.multilevel;

import java.util.List;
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
}
