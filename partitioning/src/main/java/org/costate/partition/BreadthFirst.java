package org.costate.partition;

/** Orders the vertices of a graph in fronts, which keeps neighbours close together (Cuthill and McKee 1969). */
public final class BreadthFirst {
    private BreadthFirst() {}

    /** A sweep from one far end of the graph to the other. */
    public static int[] sweep(Graph graph) {
        return graph.size() == 0 ? new int[0] : from(graph, from(graph, 0)[graph.size() - 1]);
    }

    /** The fronts around a vertex, followed by any other components. */
    static int[] from(Graph graph, int first) {
        int[] order = new int[graph.size()];
        boolean[] seen = new boolean[graph.size()];
        int count = 0;
        for (int head = 0, seed = first; head < order.length; head++) {
            if (head == count) {
                while (seen[seed]) {
                    seed = (seed + 1) % order.length;
                }
                seen[seed] = true;
                order[count++] = seed;
            }
            for (int e = graph.starts()[order[head]]; e < graph.starts()[order[head] + 1]; e++) {
                int next = graph.ends()[e];
                if (!seen[next]) {
                    seen[next] = true;
                    order[count++] = next;
                }
            }
        }
        return order;
    }
}
