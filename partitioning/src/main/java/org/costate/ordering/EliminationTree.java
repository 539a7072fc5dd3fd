package org.costate.ordering;

import java.util.Arrays;
import org.costate.partition.Graph;

/**
 * The elimination of a graph's first vertices in some order, as a tree in postorder (Liu 1990). A vertex stands for as
 * many unknowns as its weight. The vertices that are not eliminated form the root, whose number is {@link #size}. Time
 * and memory go with the size of the graph, and not with that of the factors.
 */
public final class EliminationTree {
    /**
     * Dissecting a graph takes about as long as this many operations of a dense factorisation for each end of an edge. It
     * is tried only if it could save that much.
     */
    private static final double DISSECTION_FLOPS_PER_EDGE = 5e4;

    /** On pieces of this many vertices, minimum fill is as good as further dissection. */
    private static final int LEAF_SIZE = 400;

    private final int[] vertices;
    private final int[] parents;
    private final int[] borders;
    private final double flops;

    /** The tree of an order that keeps the factors small: minimum fill, or nested dissection where that is better. */
    public static EliminationTree of(Graph graph, int eliminable) {
        EliminationTree greedy = new EliminationTree(graph, NestedDissection.order(graph, eliminable, eliminable));
        if (greedy.flops <= DISSECTION_FLOPS_PER_EDGE * graph.starts()[graph.size()]) {
            return greedy;
        }
        EliminationTree dissected = new EliminationTree(graph, NestedDissection.order(graph, eliminable, LEAF_SIZE));
        return dissected.flops < greedy.flops ? dissected : greedy;
    }

    EliminationTree(Graph graph, int[] order) {
        int size = order.length;
        int[] unsorted = parents(graph, order);
        int[] numbers = postorder(unsorted);
        vertices = new int[size];
        parents = new int[size];
        for (int k = 0; k < size; k++) {
            vertices[numbers[k]] = order[k];
            parents[numbers[k]] = numbers[unsorted[k]];
        }
        borders = borders(graph, vertices, parents);
        double sum = 0;
        for (int node = 0; node < size; node++) {
            sum += flops(graph.weights()[vertices[node]], borders[node]);
        }
        flops = sum;
    }

    /** The operations that eliminate some unknowns from a dense matrix which has a border of further ones. */
    public static double flops(double pivots, double border) {
        return 2 * pivots * (pivots * pivots / 3 + border * (pivots + border));
    }

    public int size() {
        return vertices.length;
    }

    public int vertex(int node) {
        return vertices[node];
    }

    public int parent(int node) {
        return parents[node];
    }

    /** The weight of the node's neighbours at the time of its elimination. */
    public int border(int node) {
        return borders[node];
    }

    /** The operations of an LU factorisation in this order. */
    public double flops() {
        return flops;
    }

    private static int[] positions(Graph graph, int[] order) {
        int[] positions = new int[graph.size()];
        Arrays.fill(positions, order.length);
        for (int k = 0; k < order.length; k++) {
            positions[order[k]] = k;
        }
        return positions;
    }

    private static int[] parents(Graph graph, int[] order) {
        int root = order.length;
        int[] positions = positions(graph, order);
        int[] parents = new int[root];
        Arrays.fill(parents, root);
        int[] ancestors = parents.clone();
        for (int k = 0; k < root; k++) {
            for (int e = graph.starts()[order[k]]; e < graph.starts()[order[k] + 1]; e++) {
                for (int node = positions[graph.ends()[e]]; node < k; ) {
                    int next = ancestors[node];
                    ancestors[node] = k;
                    if (next == root) {
                        parents[node] = k;
                    }
                    node = next;
                }
            }
        }
        return parents;
    }

    /** The new number of each node and of the root, such that every subtree is a run that ends with its top. */
    private static int[] postorder(int[] parents) {
        int root = parents.length;
        int[] descendants = new int[root + 1];
        for (int node = 0; node < root; node++) {
            descendants[parents[node]] += descendants[node] + 1;
        }
        int[] numbers = new int[root + 1];
        int[] free = new int[root + 1];
        numbers[root] = root;
        free[root] = root - 1;
        for (int node = root - 1; node >= 0; node--) {
            numbers[node] = free[parents[node]];
            free[node] = numbers[node] - 1;
            free[parents[node]] -= descendants[node] + 1;
        }
        return numbers;
    }

    /**
     * A vertex borders on the nodes along the paths from its earlier neighbours up to itself. So its weight is added at
     * each such neighbour, taken away where two paths meet and at itself, and summed over subtrees (Gilbert, Ng and
     * Peyton 1994).
     */
    private static int[] borders(Graph graph, int[] vertices, int[] parents) {
        int root = vertices.length;
        int[] positions = positions(graph, vertices);
        int[] borders = new int[root + 1];
        int[] lastNeighbour = new int[graph.size()];
        Arrays.fill(lastNeighbour, -1);
        int[] ancestors = new int[root + 1];
        Arrays.setAll(ancestors, node -> node);
        for (int node = 0; node < root; node++) {
            int v = vertices[node];
            for (int e = graph.starts()[v]; e < graph.starts()[v + 1]; e++) {
                int u = graph.ends()[e];
                if (positions[u] > node) {
                    borders[node] += graph.weights()[u];
                    if (lastNeighbour[u] >= 0) {
                        borders[top(ancestors, lastNeighbour[u])] -= graph.weights()[u];
                    }
                    lastNeighbour[u] = node;
                }
            }
            borders[node] -= lastNeighbour[v] >= 0 ? graph.weights()[v] : 0;
            borders[parents[node]] += borders[node];
            ancestors[node] = parents[node];
        }
        return borders;
    }

    private static int top(int[] ancestors, int from) {
        int node = from;
        while (ancestors[node] != node) {
            ancestors[node] = ancestors[ancestors[node]];
            node = ancestors[node];
        }
        return node;
    }
}
