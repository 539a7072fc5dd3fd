package org.costate.precond.multilevel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.PointLists;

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

    /** The same rows in arrays for so many links. */
    Coarsening withRoomFor(int links) {
        return new Coarsening(
                start, Arrays.copyOf(keys, links), Arrays.copyOf(owners, links), Arrays.copyOf(weights, links));
    }

    /** Adds to the weight of a parent in the last row, for which there must be room. */
    void add(int point, long key, int owner, double weight) {
        int k = start[point];
        while (k < start[point + 1] && keys[k] != key) {
            k++;
        }
        keys[k] = key;
        owners[k] = owner;
        weights[k] += weight;
        start[point + 1] = Math.max(start[point + 1], k + 1);
    }

    /** Collective: with the rows of the layout's ghosts too. */
    Coarsening withGhosts(Layout layout) {
        int owned = layout.ownedPoints();
        long[][] lists = new long[layout.points() - owned][];
        PointLists.toGhosts(layout, this::describe, (list, ghost) -> lists[ghost - owned] = list);
        int[] starts = Arrays.copyOf(start, layout.points() + 1);
        for (int point = owned; point < layout.points(); point++) {
            starts[point + 1] = starts[point] + lists[point - owned].length / 3;
        }
        int count = starts[layout.points()];
        Coarsening all = new Coarsening(starts, keys, owners, weights).withRoomFor(count);
        int k = starts[owned];
        for (long[] list : lists) {
            for (int at = 0; at < list.length; at += 3, k++) {
                all.keys[k] = list[at];
                all.owners[k] = (int) list[at + 1];
                all.weights[k] = Double.longBitsToDouble(list[at + 2]);
            }
        }
        return all;
    }

    private long[] describe(int point) {
        long[] list = new long[3 * (start[point + 1] - start[point])];
        for (int at = 0, k = start[point]; at < list.length; at += 3, k++) {
            list[at] = keys[k];
            list[at + 1] = owners[k];
            list[at + 2] = Double.doubleToRawLongBits(weights[k]);
        }
        return list;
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
