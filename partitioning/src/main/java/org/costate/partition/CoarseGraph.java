package org.costate.partition;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A graph of about half the size, made by merging vertices in pairs along heavy edges.
 *
 * @param images the coarse vertex of each fine one
 */
record CoarseGraph(Graph coarse, int[] images) {
    /** Merges no pair that would weigh more than {@code heaviest}. */
    static CoarseGraph of(Graph graph, int heaviest, SplittableRandom random) {
        int[] mates = new int[graph.size()];
        Arrays.fill(mates, -1);
        for (int v : shuffled(graph.size(), random)) {
            if (mates[v] < 0) {
                int mate = bestMate(graph, v, mates, heaviest);
                mates[v] = mate;
                mates[mate] = v;
            }
        }
        int[] images = new int[graph.size()];
        int count = 0;
        for (int v = 0; v < images.length; v++) {
            images[v] = mates[v] < v ? images[mates[v]] : count++;
        }
        return new CoarseGraph(merged(graph, mates, images, count), images);
    }

    int[] project(int[] coarseParts) {
        int[] parts = new int[images.length];
        for (int v = 0; v < parts.length; v++) {
            parts[v] = coarseParts[images[v]];
        }
        return parts;
    }

    /** Rates an edge by ω² / (c(u) c(v)), which keeps vertices round and even (Holtgrewe, Sanders and Schulz 2010). */
    private static int bestMate(Graph graph, int v, int[] mates, int heaviest) {
        int[] weights = graph.weights();
        int mate = v;
        double best = 0;
        for (int e = graph.starts()[v]; e < graph.starts()[v + 1]; e++) {
            int u = graph.ends()[e];
            if (mates[u] < 0 && weights[u] + weights[v] <= heaviest) {
                double rating = (double) graph.edgeWeights()[e] * graph.edgeWeights()[e] / weights[u];
                if (rating > best) {
                    best = rating;
                    mate = u;
                }
            }
        }
        return mate;
    }

    private static Graph merged(Graph graph, int[] mates, int[] images, int count) {
        int most = graph.starts()[graph.size()];
        Graph coarse = new Graph(new int[count + 1], new int[most], new int[most], new int[count]);
        int[] lastEdgeTo = new int[count];
        Arrays.fill(lastEdgeTo, -1);
        for (int v = 0; v < mates.length; v++) {
            if (mates[v] >= v) {
                coarse.starts()[images[v] + 1] = coarse.starts()[images[v]];
                absorb(graph, v, images, coarse, lastEdgeTo);
                if (mates[v] > v) {
                    absorb(graph, mates[v], images, coarse, lastEdgeTo);
                }
            }
        }
        return coarse;
    }

    /** Adds a fine vertex and its edges to its image, whose row is the last so far. */
    private static void absorb(Graph graph, int v, int[] images, Graph coarse, int[] lastEdgeTo) {
        int image = images[v];
        int[] starts = coarse.starts();
        coarse.weights()[image] += graph.weights()[v];
        for (int e = graph.starts()[v]; e < graph.starts()[v + 1]; e++) {
            int end = images[graph.ends()[e]];
            if (end != image) {
                if (lastEdgeTo[end] < starts[image]) {
                    lastEdgeTo[end] = starts[image + 1]++;
                    coarse.ends()[lastEdgeTo[end]] = end;
                }
                coarse.edgeWeights()[lastEdgeTo[end]] += graph.edgeWeights()[e];
            }
        }
    }

    private static int[] shuffled(int count, SplittableRandom random) {
        int[] order = new int[count];
        for (int i = 0; i < count; i++) {
            int j = random.nextInt(i + 1);
            order[i] = order[j];
            order[j] = i;
        }
        return order;
    }
}
