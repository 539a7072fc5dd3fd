package org.costate.linalg.direct;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.costate.comm.Communicator;
import org.costate.linalg.sparse.Layout;

/**
 * One rank's part in merging the Schur complements. The ranks are halved recursively, as the partitioner halves a mesh.
 * The first rank of a range takes in the complement of its second half, and eliminates the points that no rank outside
 * the range touches.
 */
final class RankTree {
    /** @param partnerSlots the slots here of the border that the partner sends, in its order */
    record Merge(int partner, int[] partnerSlots, Front front) {}

    private record Point(long key, int size, int firstRank, int lastRank) {}

    private final Communicator comm;
    private final AssemblyTree interior;
    private final List<Merge> merges = new ArrayList<>();
    private int parent = -1;
    private int slots;

    /** Collective. */
    RankTree(MatrixScope scope, SharedPoints sharing, AssemblyTree interior) {
        comm = scope.comm();
        this.interior = interior;
        slots = interior.slots();
        Layout layout = scope.layout();
        List<Point> border = new ArrayList<>();
        Map<Point, Integer> firstSlots = new HashMap<>();
        for (int p : sharing.shared()) {
            Point point = new Point(layout.key(p), layout.size(p), sharing.first()[p], sharing.last()[p]);
            border.add(point);
            firstSlots.put(point, interior.firstSlot(p));
        }
        plan(0, comm.size(), border, firstSlots);
    }

    /** From the smallest range up. */
    List<Merge> merges() {
        return merges;
    }

    /** The rank that takes this one's last Schur complement, or -1. */
    int parent() {
        return parent;
    }

    int slots() {
        return slots;
    }

    /** All of this rank's fronts, in the order of their elimination. */
    List<Front> fronts() {
        return Stream.concat(interior.fronts().stream(), merges.stream().map(Merge::front))
                .toList();
    }

    /** Collective: the largest sum of costs along a chain of fronts that wait for one another. */
    double criticalPath(ToDoubleFunction<Front> cost) {
        double sum = interior.fronts().stream().mapToDouble(cost).sum();
        for (Merge merge : merges) {
            sum = Math.max(sum, comm.receiveDoubles(merge.partner())[0]) + cost.applyAsDouble(merge.front());
        }
        if (parent >= 0) {
            comm.send(parent, new double[] {sum});
        }
        return comm.max(sum);
    }

    /** Plans a range that holds this rank. Returns the border of the range, if this is its first rank. */
    private List<Point> plan(int from, int to, List<Point> own, Map<Point, Integer> firstSlots) {
        if (to - from == 1) {
            return own;
        }
        int middle = from + (to - from) / 2;
        List<Point> half =
                comm.rank() < middle ? plan(from, middle, own, firstSlots) : plan(middle, to, own, firstSlots);
        if (comm.rank() == middle) {
            parent = from;
            comm.send(parent, encode(half));
        }
        if (comm.rank() != from) {
            return List.of();
        }
        List<Point> received = decode(comm.receiveLongs(middle));
        for (Point point : received) {
            if (firstSlots.putIfAbsent(point, slots) == null) {
                slots += point.size();
            }
        }
        Set<Point> union = new LinkedHashSet<>(half);
        union.addAll(received);
        List<Point> pivots = new ArrayList<>();
        List<Point> border = new ArrayList<>();
        union.forEach(point -> (point.firstRank() >= from && point.lastRank() < to ? pivots : border).add(point));
        int[] front = slotsOf(Stream.concat(pivots.stream(), border.stream()), firstSlots);
        int count = pivots.stream().mapToInt(Point::size).sum();
        merges.add(new Merge(middle, slotsOf(received.stream(), firstSlots), new Front(front, count, 1)));
        return border;
    }

    private static int[] slotsOf(Stream<Point> points, Map<Point, Integer> firstSlots) {
        return points.flatMapToInt(point -> {
                    int first = Objects.requireNonNull(firstSlots.get(point));
                    return IntStream.range(first, first + point.size());
                })
                .toArray();
    }

    private static long[] encode(List<Point> points) {
        return points.stream()
                .flatMapToLong(point -> LongStream.of(point.key(), point.size(), point.firstRank(), point.lastRank()))
                .toArray();
    }

    private static List<Point> decode(long[] message) {
        List<Point> points = new ArrayList<>();
        for (int at = 0; at < message.length; at += 4) {
            points.add(new Point(message[at], (int) message[at + 1], (int) message[at + 2], (int) message[at + 3]));
        }
        return points;
    }
}
