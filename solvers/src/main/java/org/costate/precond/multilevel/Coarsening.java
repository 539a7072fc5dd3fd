package org.costate.precond.multilevel;

import java.util.stream.IntStream;
import org.costate.linalg.sparse.Layout;

/**
 * The rows of an interpolation for a rank's owned points. The parents of point p are those from {@code start[p]} up to {@code
 * start[p + 1]}. Each is named by the key and the owner of the fine point that it stands on.
 */
record Coarsening(int[] start, long[] keys, int[] owners, double[] weights) {
    /** From quadratic functions to linear ones. */
    static Coarsening toVertices(Structure structure) {
        Layout layout = structure.layout();
        int[] parents = structure.parents();
        int count = layout.ownedPoints() == 0 ? 0 : structure.parentStart()[layout.ownedPoints()];
        return new Coarsening(
                structure.parentStart(),
                IntStream.range(0, count).mapToLong(k -> layout.key(parents[k])).toArray(),
                IntStream.range(0, count).map(k -> layout.owner(parents[k])).toArray(),
                structure.weights());
    }

    /** Whether a coarse point stands on this owned point. */
    boolean keeps(Layout layout, int point) {
        return !Rotations.isRotation(layout.key(point)) && hasParent(point, layout.key(point));
    }

    /** Whether the coarse point that stands on this owned point has a rotation beside it. */
    boolean rotates(Layout layout, int point) {
        return keeps(layout, point) && hasParent(point, ~layout.key(point));
    }

    private boolean hasParent(int point, long key) {
        for (int k = start[point]; k < start[point + 1]; k++) {
            if (keys[k] == key) {
                return true;
            }
        }
        return false;
    }

    /** Collective: the number of unknowns on the coarse level. */
    double unknowns(Layout layout) {
        return layout.comm()
                .sum(IntStream.range(0, layout.ownedPoints())
                        .filter(point -> keeps(layout, point))
                        .map(point ->
                                layout.size(point) + (rotates(layout, point) ? Rotations.size(layout.width()) : 0))
                        .sum());
    }
}
