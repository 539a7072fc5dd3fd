package org.costate.precond.schwarz;

import java.util.Arrays;
import org.costate.linalg.sparse.Pattern;

/**
 * The order of elimination. Primal points are in reverse Cuthill-McKee order. A multiplier comes after most of its primal
 * neighbours: late enough for its pivot to resemble the Schur complement, and early enough to act on the rest.
 */
final class Ordering {
    /** Of a multiplier's primal neighbours, the share that comes before it. */
    private static final double SHARE = 0.7;

    private final Subdomain subdomain;
    private final Pattern graph;
    private final int count;
    private final int[] queue;
    private final int[] visit;
    private int visits;

    private Ordering(Subdomain subdomain, int count) {
        this.subdomain = subdomain;
        this.count = count;
        graph = subdomain.pattern();
        queue = new int[count];
        visit = new int[count];
    }

    /** The first {@code count} points of the subdomain, in order. */
    static int[] of(Subdomain subdomain, int count) {
        Ordering ordering = new Ordering(subdomain, count);
        return ordering.interleave(ordering.primalPoints());
    }

    private int[] primalPoints() {
        int end = 0;
        for (int point = 0; point < count; point++) {
            if (visit[point] == 0 && !subdomain.isMultiplier(point)) {
                // Two searches find a point at the far end of the component, where the third starts.
                int far = queue[search(point, end) - 1];

                end = search(queue[search(far, end) - 1], end);
            }
        }
        int last = end - 1;
        int[] reversed = new int[end];
        Arrays.setAll(reversed, i -> queue[last - i]);
        return reversed;
    }

    /** Queues the root's component breadth first from the given place, low degrees first, and returns the end. */
    private int search(int root, int from) {
        visit[root] = ++visits;
        queue[from] = root;
        int end = from + 1;
        for (int head = from; head < end; head++) {
            int first = end;
            for (int k = graph.start(queue[head]); k < graph.start(queue[head] + 1); k++) {
                int point = graph.column(k);
                if (point < count && visit[point] != visits && !subdomain.isMultiplier(point)) {
                    visit[point] = visits;
                    int place = end++;
                    for (; place > first && degree(queue[place - 1]) > degree(point); place--) {
                        queue[place] = queue[place - 1];
                    }
                    queue[place] = point;
                }
            }
        }
        return end;
    }

    private int degree(int point) {
        return graph.start(point + 1) - graph.start(point);
    }

    private int[] interleave(int[] primal) {

        int[] waiting = new int[count];
        for (int point : primal) {
            for (int k = graph.start(point); k < graph.start(point + 1); k++) {
                if (graph.column(k) < count && subdomain.isMultiplier(graph.column(k))) {
                    waiting[graph.column(k)]++;
                }
            }
        }
        int[] order = new int[count];
        int last = count;
        for (int point = 0; point < count; point++) {
            if (subdomain.isMultiplier(point) && waiting[point] == 0) {
                order[--last] = point;
            }
            waiting[point] = (int) Math.ceil(SHARE * waiting[point]);
        }
        int next = 0;
        for (int point : primal) {
            order[next++] = point;
            for (int k = graph.start(point); k < graph.start(point + 1); k++) {
                int neighbour = graph.column(k);
                if (neighbour < count && subdomain.isMultiplier(neighbour) && --waiting[neighbour] == 0) {
                    order[next++] = neighbour;
                }
            }
        }
        return order;
    }
}
