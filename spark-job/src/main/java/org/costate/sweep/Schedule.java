package org.costate.sweep;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * The order of a sweep. Each lane walks from a point to the nearest that nobody has taken, so that most runs start from
 * a neighbour. Distance counts the steps between the sorted values of each key.
 */
final class Schedule {
    /** Another mesh or element has other unknowns, and is of no use as a start. */
    private static final int STEP_OF_DISCRETISATION = 1_000_000;

    private final long[][] positions;
    private final BitSet pending = new BitSet();
    private final BitSet converged = new BitSet();

    Schedule(List<Point> points) {
        List<String> keys = List.copyOf(points.get(0).values().keySet());
        positions = new long[points.size()][keys.size()];
        for (int axis = 0; axis < keys.size(); axis++) {
            String key = keys.get(axis);
            List<String> values = points.stream()
                    .map(point -> point.values().getOrDefault(key, ""))
                    .toList();
            Map<String, Long> ranks = new HashMap<>();
            long step = key.startsWith("mesh.") || key.endsWith(".element") ? STEP_OF_DISCRETISATION : 1;
            values.stream()
                    .distinct()
                    .sorted(Comparator.comparingDouble(Point::number))
                    .forEachOrdered(value -> ranks.put(value, step * ranks.size()));
            for (int point = 0; point < positions.length; point++) {
                positions[point][axis] = ranks.getOrDefault(values.get(point), 0L);
            }
        }
        pending.set(0, points.size());
    }

    /** Where a lane begins: the lanes are spread evenly over the points. */
    int origin(int lane, int lanes) {
        return (int) ((long) lane * positions.length / lanes);
    }

    /** Takes the pending point that is nearest to the given one. */
    synchronized OptionalInt take(int near) {
        OptionalInt next = nearest(pending, near);
        next.ifPresent(pending::clear);
        return next;
    }

    synchronized boolean isExhausted() {
        return pending.isEmpty();
    }

    synchronized void converged(int point) {
        pending.clear(point);
        converged.set(point);
    }

    /** The converged point to start from. */
    synchronized OptionalInt neighbour(int point) {
        return nearest(converged, point).stream()
                .filter(other -> distance(other, point) < STEP_OF_DISCRETISATION)
                .findFirst();
    }

    private OptionalInt nearest(BitSet among, int point) {
        return among.stream().reduce((best, other) -> distance(other, point) < distance(best, point) ? other : best);
    }

    private long distance(int a, int b) {
        long sum = 0;
        for (int axis = 0; axis < positions[a].length; axis++) {
            sum += Math.abs(positions[a][axis] - positions[b][axis]);
        }
        return sum;
    }
}
