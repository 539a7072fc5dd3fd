package org.costate.partition;

import static org.costate.partition.VertexSeparator.SEPARATOR;

/**
 * Improves a vertex separator by passes in the manner of Fiduccia and Mattheyses. A pass moves the separator's vertices
 * to one side, which draws their neighbours on the other side into it, and keeps the best state that it met.
 */
final class SeparatorRefinement {
    /** A pass ends after this many moves without a better state, or after three for each vertex of the separator. */
    private static final int PATIENCE = 300;

    private final MoveQueue queue;
    private final int[] gains;
    /** The vertices whose labels a pass changed, in order: v if it entered the separator, and ~v if it left. */
    private final int[] changes;

    private final int[] separator;
    private int separatorSize;
    private int changed;
    private int[] sums = new int[3];

    SeparatorRefinement(int vertices) {
        queue = new MoveQueue(vertices);
        gains = new int[vertices];
        changes = new int[2 * vertices];
        separator = new int[vertices];
    }

    static double cost(Graph graph, int[] labels) {
        return cost(sums(graph, labels));
    }

    /** The separator's weight over the product of the sides', which trades size against balance without a bound. */
    private static double cost(int[] sums) {
        return (sums[SEPARATOR] + 0.5) / ((double) sums[0] * sums[1]);
    }

    private static int[] sums(Graph graph, int[] labels) {
        int[] sums = new int[3];
        for (int v = 0; v < labels.length; v++) {
            sums[labels[v]] += graph.weights()[v];
        }
        return sums;
    }

    void improve(Graph graph, int[] labels) {
        sums = sums(graph, labels);
        separatorSize = 0;
        for (int v = 0; v < labels.length; v++) {
            if (labels[v] == SEPARATOR) {
                separator[separatorSize++] = v;
            }
        }
        for (int side = sums[0] < sums[1] ? 0 : 1, failures = 0; failures < 2; side = 1 - side) {
            failures = pass(graph, labels, side) ? 0 : failures + 1;
        }
    }

    private boolean pass(Graph graph, int[] labels, int side) {
        queue.clear();
        for (int i = 0; i < separatorSize; i++) {
            enqueue(graph, labels, separator[i], 1 - side);
        }
        changed = 0;
        int kept = 0;
        double least = cost(sums);
        int patience = Math.min(PATIENCE, 3 * separatorSize);
        for (int idle = 0; idle < patience && !queue.isEmpty(); idle++) {
            move(graph, labels, queue.pop(), side);
            if (cost(sums) < least) {
                least = cost(sums);
                kept = changed;
                idle = -1;
            }
        }
        while (changed > kept) {
            int change = changes[--changed];
            relabel(graph, labels, change < 0 ? ~change : change, change < 0 ? SEPARATOR : 1 - side);
        }
        relist(labels);
        return kept > 0;
    }

    private void move(Graph graph, int[] labels, int v, int side) {
        int[] starts = graph.starts();
        int[] ends = graph.ends();
        relabel(graph, labels, v, side);
        changes[changed++] = ~v;
        for (int e = starts[v]; e < starts[v + 1]; e++) {
            int drawn = ends[e];
            if (labels[drawn] == 1 - side) {
                for (int f = starts[drawn]; f < starts[drawn + 1]; f++) {
                    int u = ends[f];
                    if (labels[u] == SEPARATOR) {
                        gains[u] += graph.weights()[drawn];
                        queue.put(u, gains[u]);
                    }
                }
                relabel(graph, labels, drawn, SEPARATOR);
                changes[changed++] = drawn;
                enqueue(graph, labels, drawn, 1 - side);
            }
        }
    }

    private void enqueue(Graph graph, int[] labels, int v, int otherSide) {
        int[] weights = graph.weights();
        int[] ends = graph.ends();
        int gain = weights[v];
        for (int e = graph.starts()[v]; e < graph.starts()[v + 1]; e++) {
            gain -= labels[ends[e]] == otherSide ? weights[ends[e]] : 0;
        }
        gains[v] = gain;
        queue.put(v, gain);
    }

    private void relabel(Graph graph, int[] labels, int v, int label) {
        sums[labels[v]] -= graph.weights()[v];
        sums[label] += graph.weights()[v];
        labels[v] = label;
    }

    private void relist(int[] labels) {
        int size = 0;
        for (int i = 0; i < separatorSize; i++) {
            if (labels[separator[i]] == SEPARATOR) {
                separator[size++] = separator[i];
            }
        }
        for (int i = 0; i < changed; i++) {
            if (changes[i] >= 0 && labels[changes[i]] == SEPARATOR) {
                separator[size++] = changes[i];
            }
        }
        separatorSize = size;
    }
}
