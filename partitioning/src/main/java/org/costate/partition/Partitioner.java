package org.costate.partition;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Multilevel k-way partitioning (Karypis and Kumar 1998): contract the graph until it is small, cut that by recursive
 * bisection, and refine the boundaries on the way back. The same graph always gives the same parts.
 */
public final class Partitioner {
    /** How far the weight of a part may be from the mean, either way, unless whole vertices leave no such choice. */
    public static final double TOLERANCE = 0.03;

    private static final int COARSEST_VERTICES_PER_PART = 40;
    private static final int SEEDS_PER_BISECTION = 6;
    /** Contraction ends when it keeps more than this share of the vertices. */
    private static final double STALLED = 0.9;

    private final SplittableRandom random = new SplittableRandom(1);

    private Partitioner() {}

    /** The part of each vertex. With fewer vertices than parts, the last parts are empty. */
    public static int[] partition(Graph graph, int count) {
        return new Partitioner().equalParts(graph, count);
    }

    private int[] equalParts(Graph graph, int count) {
        if (count == 1) {
            return new int[graph.size()];
        }
        if (graph.size() <= count) {
            return IntStream.range(0, graph.size()).toArray();
        }
        int[] shares = new int[count];
        Arrays.fill(shares, 1);
        return multilevel(graph, shares);
    }

    private int[] multilevel(Graph graph, int[] shares) {
        long coarsest = (long) COARSEST_VERTICES_PER_PART * shares.length;
        if (graph.size() > coarsest) {
            CoarseGraph contraction = CoarseGraph.of(graph, (int) (2 + 2L * graph.totalWeight() / coarsest), random);
            if (contraction.coarse().size() < STALLED * graph.size()) {
                return improved(graph, contraction.project(multilevel(contraction.coarse(), shares)), shares);
            }
        }
        return shares.length == 2 ? grown(graph, shares) : improved(graph, bisected(graph, shares.length), shares);
    }

    private int[] bisected(Graph graph, int count) {
        int[] shares = {count / 2, count - count / 2};
        int[] halves = multilevel(graph, shares);
        int[] parts = new int[graph.size()];
        for (int half = 0; half < 2; half++) {
            int chosen = half;
            int[] vertices = IntStream.range(0, parts.length)
                    .filter(v -> halves[v] == chosen)
                    .toArray();
            int[] inner = equalParts(graph.induced(vertices), shares[half]);
            for (int i = 0; i < vertices.length; i++) {
                parts[vertices[i]] = half * shares[0] + inner[i];
            }
        }
        return parts;
    }

    /** The best of several bisections, each grown around a random vertex. */
    private int[] grown(Graph graph, int[] shares) {
        double target = (double) graph.totalWeight() * shares[0] / (shares[0] + shares[1]);
        int[] best = new int[0];
        for (int seed = 0, leastCut = Integer.MAX_VALUE; seed < SEEDS_PER_BISECTION; seed++) {
            int[] parts = new int[graph.size()];
            int weight = 0;
            for (int v : BreadthFirst.from(graph, random.nextInt(graph.size()))) {
                parts[v] = weight + 0.5 * graph.weights()[v] <= target ? 0 : 1;
                weight += graph.weights()[v];
            }
            int cut = graph.cut(improved(graph, parts, shares));
            if (cut < leastCut) {
                leastCut = cut;
                best = parts;
            }
        }
        return best;
    }

    private static int[] improved(Graph graph, int[] parts, int[] shares) {
        BoundaryRefinement.improve(graph, parts, shares, TOLERANCE);
        return parts;
    }
}
