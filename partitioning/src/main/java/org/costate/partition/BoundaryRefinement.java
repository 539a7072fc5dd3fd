package org.costate.partition;

import java.util.Arrays;

/**
 * Improves a partition by moving vertices across its boundaries, as by Fiduccia and Mattheyses (1982) but between any
 * number of parts: a pass makes the best move even if that is a loss, and ends by undoing all after its best state.
 */
final class BoundaryRefinement {
    private static final int MOST_PASSES = 8;
    private static final int NO_MOVE = Integer.MIN_VALUE;

    private final Graph graph;
    private final int[] parts;
    private final Balance balance;
    private final MoveQueue queue;
    private final boolean[] locked;
    private final int[] moved;
    private final int[] origins;
    /** The weight of the edges from one vertex to each part; all 0 between uses. */
    private final int[] links;
    /** Where the move last rated by {@link #gain} leads. */
    private int destination;

    private BoundaryRefinement(Graph graph, int[] parts, int[] shares, double tolerance) {
        this.graph = graph;
        this.parts = parts;
        balance = new Balance(graph, parts, shares, tolerance);
        queue = new MoveQueue(graph.size());
        locked = new boolean[graph.size()];
        moved = new int[graph.size()];
        origins = new int[graph.size()];
        links = new int[shares.length];
    }

    /** Balances {@code parts} and then lowers their cut, in place. */
    static void improve(Graph graph, int[] parts, int[] shares, double tolerance) {
        BoundaryRefinement refinement = new BoundaryRefinement(graph, parts, shares, tolerance);
        refinement.rebalance();
        int passes = 0;
        while (passes < MOST_PASSES && refinement.pass(false)) {
            passes++;
        }
    }

    private void rebalance() {
        int passes = 0;
        while (passes < MOST_PASSES && balance.excess() > 0 && pass(true)) {
            passes++;
        }
        // No boundary leads to room, as between separate components: move vertices wherever they are.
        for (int before = Integer.MAX_VALUE; balance.excess() > 0 && balance.excess() < before; ) {
            before = balance.excess();
            int lightest = balance.lightest();
            for (int v : BreadthFirst.sweep(graph)) {
                if (parts[v] != lightest && balance.excessChange(parts[v], lightest, graph.weights()[v]) < 0) {
                    move(v, lightest);
                    lightest = balance.surplus(lightest) < 0 ? lightest : balance.lightest();
                }
            }
        }
    }

    /** Whether the pass has changed anything. While balancing, only moves that relieve are made, and all are kept. */
    private boolean pass(boolean balancing) {
        int boundary = 0;
        for (int v = 0; v < parts.length; v++) {
            if (isOnBoundary(v)) {
                boundary++;
                offer(v, balancing);
            }
        }
        int patience = 25 + boundary / 4;
        int count = 0;
        int kept = 0;
        for (int gained = 0, best = 0; !queue.isEmpty() && count - kept < patience; ) {
            int promised = queue.topGain();
            int v = queue.pop();
            int gain = gain(v, balancing);
            if (gain < promised) {
                offer(v, balancing);
                continue;
            }
            moved[count] = v;
            origins[count++] = parts[v];
            moveAndLock(v, destination, balancing);
            gained += gain;
            if (balancing || gained > best) {
                best = gained;
                kept = count;
            }
        }
        for (int i = count - 1; i >= kept; i--) {
            move(moved[i], origins[i]);
        }
        Arrays.fill(locked, false);
        queue.clear();
        return kept > 0;
    }

    private void moveAndLock(int v, int to, boolean balancing) {
        move(v, to);
        locked[v] = true;
        for (int e = graph.starts()[v]; e < graph.starts()[v + 1]; e++) {
            if (!locked[graph.ends()[e]]) {
                offer(graph.ends()[e], balancing);
            }
        }
    }

    private boolean isOnBoundary(int v) {
        for (int e = graph.starts()[v]; e < graph.starts()[v + 1]; e++) {
            if (parts[graph.ends()[e]] != parts[v]) {
                return true;
            }
        }
        return false;
    }

    private void offer(int v, boolean balancing) {
        int gain = gain(v, balancing);
        if (gain != NO_MOVE) {
            queue.put(v, gain);
        }
    }

    /** By how much the best allowed move of a vertex to a neighbouring part lowers the cut. */
    private int gain(int v, boolean balancing) {
        int[] ends = graph.ends();
        int first = graph.starts()[v];
        int last = graph.starts()[v + 1];
        for (int e = first; e < last; e++) {
            links[parts[ends[e]]] += graph.edgeWeights()[e];
        }
        int from = parts[v];
        int inner = links[from];
        int weight = graph.weights()[v];
        int best = NO_MOVE;
        for (int e = first; e < last; e++) {
            int to = parts[ends[e]];
            int gain = links[to] - inner;
            if (to != from
                    && links[to] > 0
                    && (gain > best || (gain == best && balance.surplus(to) < balance.surplus(destination)))
                    && (balancing ? balance.relieves(from, to, weight) : balance.excessChange(from, to, weight) <= 0)) {
                best = gain;
                destination = to;
            }
            links[to] = 0;
        }
        return best;
    }

    private void move(int v, int to) {
        balance.move(parts[v], to, graph.weights()[v]);
        parts[v] = to;
    }
}
