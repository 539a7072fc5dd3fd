package org.costate.partition;

import java.util.SplittableRandom;

/**
 * A light set of vertices whose removal leaves two sides of like weight with no edge between them. It is found on a
 * contracted graph and refined on the way back (Hendrickson and Rothberg 1998). The same graph always gives the same set.
 */
public final class VertexSeparator {
    /** The label of the separator's vertices. The sides have the labels 0 and 1. */
    public static final int SEPARATOR = 2;

    private static final int COARSEST_VERTICES = 100;
    private static final int SEEDS = 4;
    /** Contraction ends when it keeps more than this share of the vertices. */
    private static final double STALLED = 0.9;
    /** Attempts part ways on a graph this many times smaller, where they cost little beside the first contractions. */
    private static final int SHARED_CONTRACTION = 8;

    private final SplittableRandom random = new SplittableRandom(1);
    private final SeparatorRefinement refinement;
    private final int heaviest;

    private VertexSeparator(Graph graph) {
        refinement = new SeparatorRefinement(graph.size());
        heaviest = (int) (2 + 2L * graph.totalWeight() / COARSEST_VERTICES);
    }

    /** The label of each vertex, from the best of some attempts. The graph must have a vertex. */
    public static int[] of(Graph graph, int attempts) {
        return new VertexSeparator(graph).best(graph, graph.size() / SHARED_CONTRACTION, attempts);
    }

    private int[] best(Graph graph, int branchingSize, int attempts) {
        if (attempts > 1 && graph.size() <= branchingSize) {
            int[] best = best(graph, 0, 1);
            for (int attempt = 1; attempt < attempts; attempt++) {
                best = better(graph, best, best(graph, 0, 1));
            }
            return best;
        }
        if (graph.size() > COARSEST_VERTICES) {
            CoarseGraph contraction = CoarseGraph.of(graph, heaviest, random);
            if (contraction.coarse().size() < STALLED * graph.size()) {
                int[] labels = contraction.project(best(contraction.coarse(), branchingSize, attempts));
                refinement.improve(graph, labels);
                return labels;
            }
        }
        int[] best = grown(graph);
        for (int seed = 1; seed < SEEDS; seed++) {
            best = better(graph, best, grown(graph));
        }
        return best;
    }

    /** The rim of a ball around a random vertex that holds half the weight. */
    private int[] grown(Graph graph) {
        int[] labels = new int[graph.size()];
        int missing = graph.totalWeight() / 2;
        for (int v : BreadthFirst.from(graph, random.nextInt(graph.size()))) {
            labels[v] = missing > 0 ? 0 : 1;
            missing -= graph.weights()[v];
        }
        for (int v = 0; v < labels.length; v++) {
            for (int e = graph.starts()[v]; labels[v] == 0 && e < graph.starts()[v + 1]; e++) {
                if (labels[graph.ends()[e]] == 1) {
                    labels[v] = SEPARATOR;
                }
            }
        }
        refinement.improve(graph, labels);
        return labels;
    }

    private static int[] better(Graph graph, int[] first, int[] second) {
        return SeparatorRefinement.cost(graph, second) < SeparatorRefinement.cost(graph, first) ? second : first;
    }
}
