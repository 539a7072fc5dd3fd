package org.costate.meshfile;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.costate.input.Place;

/**
 * Adds the arrays of points of a file's grids or pieces. Each has its own copy of the points that it shares with
 * earlier ones, so those are joined. Points at one place within an array stay apart.
 */
public final class PointBlocks {
    private final Listing listing;
    private final Map<Position, Integer> earlier = new HashMap<>();
    private int indexed;

    private record Position(double x, double y, double z) {}

    public PointBlocks(Listing listing) {
        this.listing = listing;
    }

    /** Returns the node of each point, of which the array holds {@code width} coordinates in a row. */
    public int[] add(double[] coordinates, int width, Place place) {
        for (; indexed < listing.nodeCount(); indexed++) {
            earlier.putIfAbsent(position(axis -> listing.coordinate(indexed, axis)), indexed);
        }
        int[] nodes = new int[listing.expectNodes(coordinates.length / width, place)];
        for (int point = 0; point < nodes.length; point++) {
            int first = point * width;
            IntToDoubleFunction coordinate = axis -> axis < width ? coordinates[first + axis] : 0;
            Integer known = earlier.isEmpty() ? null : earlier.get(position(coordinate));
            nodes[point] = known != null ? known : listing.addNode();
            for (int axis = 0; axis < 3; axis++) {
                listing.place(nodes[point], axis, coordinate.applyAsDouble(axis), point, place.line());
            }
        }
        return nodes;
    }

    /** Adding zero makes the two zeros equal. */
    private static Position position(IntToDoubleFunction coordinate) {
        return new Position(
                coordinate.applyAsDouble(0) + 0.0,
                coordinate.applyAsDouble(1) + 0.0,
                coordinate.applyAsDouble(2) + 0.0);
    }
}
