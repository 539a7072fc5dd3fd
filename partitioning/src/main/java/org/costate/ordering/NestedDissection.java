package org.costate.ordering;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.partition.Graph;
import org.costate.partition.VertexSeparator;

/**
 * Orders both sides of a separator before it, recursively (George 1973). Small pieces are ordered by minimum fill, in
 * view of the separators around them (Pellegrini, Roman and Amestoy 2000).
 */
final class NestedDissection {
    /** Separators of the first levels decide most of the work, so they are the best of this many. */
    private static final int ATTEMPTS = 8;

    private final Graph graph;
    private final int leafSize;
    private final boolean[] ignored;
    /** One more than each vertex's number in the leaf at hand, and otherwise zero. */
    private final int[] inLeaf;

    private final int[] leafVertices;
    private final int[] order;
    private int ordered;

    private NestedDissection(Graph graph, int eliminable, int leafSize) {
        this.graph = graph;
        this.leafSize = leafSize;
        ignored = new boolean[graph.size()];
        inLeaf = new int[graph.size()];
        leafVertices = new int[graph.size()];
        order = new int[eliminable];
    }

    /**
     * An order of the first vertices. The others stay to the end, and count only as neighbours.
     *
     * @param leafSize the most vertices of a piece that is not dissected
     */
    static int[] order(Graph graph, int eliminable, int leafSize) {
        NestedDissection state = new NestedDissection(graph, eliminable, leafSize);
        // A vertex that is joined to much of the graph would make the time quadratic. The bound is that of AMD.
        double dense = 10 * Math.sqrt(graph.size());
        for (int v = 0; v < graph.size(); v++) {
            state.ignored[v] = graph.starts()[v + 1] - graph.starts()[v] > dense;
        }
        int[] sparse =
                IntStream.range(0, eliminable).filter(v -> !state.ignored[v]).toArray();
        if (sparse.length <= leafSize) {
            state.orderLeaf(sparse);
        } else {
            state.dissect(graph.induced(sparse), sparse, ATTEMPTS);
        }
        state.append(
                IntStream.range(0, eliminable).filter(v -> state.ignored[v]).toArray());
        return state.order;
    }

    private void dissect(Graph piece, int[] vertices, int attempts) {
        int[] labels = VertexSeparator.of(piece, attempts);
        int[][] sides = {labelled(labels, 0), labelled(labels, 1)};
        if (sides[0].length == 0 || sides[1].length == 0) {
            orderLeaf(vertices);
            return;
        }
        for (int[] side : sides) {
            if (side.length <= leafSize) {
                orderLeaf(select(vertices, side));
            } else {
                dissect(piece.induced(side), select(vertices, side), Math.max(1, attempts - 2));
            }
        }
        append(select(vertices, labelled(labels, VertexSeparator.SEPARATOR)));
    }

    private void orderLeaf(int[] vertices) {
        append(select(vertices, MinimumFill.order(withNeighbours(vertices), vertices.length)));
    }

    /** The graph of the edges that meet some vertices, which come first in it. */
    private Graph withNeighbours(int[] vertices) {
        int size = 0;
        int edges = 0;
        for (int v : vertices) {
            leafVertices[size] = v;
            inLeaf[v] = ++size;
            edges += graph.starts()[v + 1] - graph.starts()[v];
        }
        if (size == graph.size()) {
            Arrays.fill(inLeaf, 0);
            return graph;
        }
        int[] starts = new int[size + 1];
        int[] ends = new int[edges];
        edges = 0;
        for (int i = 0; i < vertices.length; i++) {
            for (int e = graph.starts()[vertices[i]]; e < graph.starts()[vertices[i] + 1]; e++) {
                int u = graph.ends()[e];
                if (!ignored[u]) {
                    if (inLeaf[u] == 0) {
                        leafVertices[size] = u;
                        inLeaf[u] = ++size;
                    }
                    ends[edges++] = inLeaf[u] - 1;
                }
            }
            starts[i + 1] = edges;
        }
        int[] weights = new int[size];
        for (int i = 0; i < size; i++) {
            weights[i] = graph.weights()[leafVertices[i]];
            inLeaf[leafVertices[i]] = 0;
        }
        return Graph.symmetrised(starts, ends, weights);
    }

    private void append(int[] vertices) {
        System.arraycopy(vertices, 0, order, ordered, vertices.length);
        ordered += vertices.length;
    }

    private static int[] labelled(int[] labels, int label) {
        return IntStream.range(0, labels.length).filter(v -> labels[v] == label).toArray();
    }

    private static int[] select(int[] values, int[] indices) {
        int[] selected = new int[indices.length];
        Arrays.setAll(selected, i -> values[indices[i]]);
        return selected;
    }
}
