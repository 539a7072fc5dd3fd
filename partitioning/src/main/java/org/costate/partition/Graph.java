package org.costate.partition;

import java.util.Arrays;

/**
 * An undirected graph in compressed rows, with each edge stored at both its ends.
 *
 * @param starts where each vertex's edges begin, and at last their number
 * @param ends the vertex to which each edge leads
 */
public record Graph(int[] starts, int[] ends, int[] edgeWeights, int[] weights) {
    /** Unit weights, from a table with {@code width} neighbours for each vertex in which negative entries are blanks. */
    public static Graph ofTable(int[] table, int width) {
        int[] starts = new int[table.length / width + 1];
        int[] ends = new int[table.length];
        int edges = 0;
        for (int i = 0; i < table.length; i++) {
            if (table[i] >= 0) {
                ends[edges++] = table[i];
            }
            starts[i / width + 1] = edges;
        }
        return new Graph(starts, Arrays.copyOf(ends, edges), ones(edges), ones(starts.length - 1));
    }

    /**
     * Unit edge weights, from directed edges in compressed rows. Loops and repeats are dropped.
     *
     * @param starts may end before the last vertices, if no edge leaves those
     */
    public static Graph symmetrised(int[] starts, int[] ends, int[] weights) {
        int size = weights.length;
        int[] arrivals = new int[size + 2];
        for (int e = 0; e < starts[starts.length - 1]; e++) {
            arrivals[ends[e] + 2]++;
        }
        for (int v = 0; v < size; v++) {
            arrivals[v + 2] += arrivals[v + 1];
        }
        int[] origins = new int[starts[starts.length - 1]];
        for (int v = 0; v + 1 < starts.length; v++) {
            for (int e = starts[v]; e < starts[v + 1]; e++) {
                origins[arrivals[ends[e] + 1]++] = v;
            }
        }
        int[] rows = new int[size + 1];
        int[] both = new int[origins.length];
        int[] listedBy = new int[size];
        for (int v = 0; v < size; v++) {
            int from = starts[Math.min(v, starts.length - 1)];
            int to = starts[Math.min(v + 1, starts.length - 1)];
            int most = Math.addExact(rows[v], to - from + arrivals[v + 1] - arrivals[v]);
            if (most > both.length) {
                both = Arrays.copyOf(both, Math.addExact(most, most / 4));
            }
            listedBy[v] = v + 1;
            int end = appendNew(ends, from, to, listedBy, v + 1, both, rows[v]);
            rows[v + 1] = appendNew(origins, arrivals[v], arrivals[v + 1], listedBy, v + 1, both, end);
        }
        return new Graph(rows, both, ones(rows[size]), weights);
    }

    private static int appendNew(int[] source, int from, int to, int[] marks, int mark, int[] target, int start) {
        int end = start;
        for (int k = from; k < to; k++) {
            if (marks[source[k]] != mark) {
                marks[source[k]] = mark;
                target[end++] = source[k];
            }
        }
        return end;
    }

    public int size() {
        return weights.length;
    }

    /** The weight of the edges between different parts. */
    public int cut(int[] parts) {
        int twice = 0;
        for (int v = 0; v < size(); v++) {
            for (int e = starts[v]; e < starts[v + 1]; e++) {
                twice += parts[v] == parts[ends[e]] ? 0 : edgeWeights[e];
            }
        }
        return twice / 2;
    }

    /** The subgraph on some vertices, which are numbered in the order given. */
    public Graph induced(int[] vertices) {
        int[] local = new int[size()];
        int most = 0;
        for (int i = 0; i < vertices.length; i++) {
            local[vertices[i]] = i + 1;
            most += starts[vertices[i] + 1] - starts[vertices[i]];
        }
        Graph sub = new Graph(new int[vertices.length + 1], new int[most], new int[most], new int[vertices.length]);
        for (int i = 0, edges = 0; i < vertices.length; i++) {
            int v = vertices[i];
            for (int e = starts[v]; e < starts[v + 1]; e++) {
                if (local[ends[e]] > 0) {
                    sub.ends[edges] = local[ends[e]] - 1;
                    sub.edgeWeights[edges++] = edgeWeights[e];
                }
            }
            sub.starts[i + 1] = edges;
            sub.weights[i] = weights[v];
        }
        return sub;
    }

    int totalWeight() {
        int total = 0;
        for (int weight : weights) {
            total += weight;
        }
        return total;
    }

    private static int[] ones(int count) {
        int[] ones = new int[count];
        Arrays.fill(ones, 1);
        return ones;
    }
}
