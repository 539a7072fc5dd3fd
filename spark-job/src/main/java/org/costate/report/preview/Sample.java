package org.costate.report.preview;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.costate.comm.Communicator;
import org.costate.mesh.LongIndex;
import org.costate.part.Part;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of one rank's cells that a preview shows.
 *
 * @param degree that of the cells shown
 * @param clustered whether a sample may stand for several vertices
 * @param nodes the node of each sample
 * @param keys each sample's name on all ranks
 * @param of the sample that stands for each node, or -1
 */
record Sample(int degree, boolean clustered, int[] nodes, long[] keys, int[] of) {
    private static final int MOST_TRIES = 12;

    /**
     * All nodes, or else the vertices, or else clusters of them: the first that the budget allows on all ranks together.
     * Null if even the largest clusters are too many, which takes thousands of ranks. Collective.
     */
    static @Nullable Sample within(int budget, Part part, Communicator comm) {
        int[] vertices = nodesOf(part, 1);
        int[] nodes = nodesOf(part, part.cells().degree());
        double[] counts = comm.sum(new double[] {nodes.length, vertices.length});
        if (counts[0] <= budget) {
            return of(part, part.cells().degree(), false, nodes, node -> part.nodeIds()[node]);
        }
        // A vertex brings six tetrahedra, whose list outweighs its values.
        int most = part.dimension() == 3 ? budget / 2 : budget;
        if (counts[1] <= most) {
            return of(part, 1, false, vertices, node -> part.nodeIds()[node]);
        }
        Clusters clusters = new Clusters(part);
        double factor = Math.pow(counts[1] / most, 1.0 / part.dimension());
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            double width = factor;
            Sample sample = of(part, 1, true, vertices, vertex -> clusters.key(vertex, width));
            double count = comm.sum(sample.nodes.length);
            if (count <= most) {
                return sample;
            }
            factor *= 1.08 * Math.pow(count / most, 1.0 / part.dimension());
        }
        return null;
    }

    private static Sample of(Part part, int degree, boolean clustered, int[] candidates, IntToLongFunction key) {
        LongIndex index = new LongIndex();
        int[] nodes = new int[candidates.length];
        int[] of = new int[part.nodeCount()];
        Arrays.fill(of, -1);
        for (int node : candidates) {
            int known = index.size();
            of[node] = index.add(key.applyAsLong(node));
            if (of[node] == known) {
                nodes[known] = node;
            }
        }
        return new Sample(degree, clustered, Arrays.copyOf(nodes, index.size()), index.keys(), of);
    }

    private static int[] nodesOf(Part part, int degree) {
        boolean[] seen = new boolean[part.nodeCount()];
        int[] nodes = new int[seen.length];
        int count = 0;
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            for (int k = 0; k < part.type(cell).nodeCount(degree); k++) {
                int node = part.node(cell, k);
                if (!seen[node]) {
                    seen[node] = true;
                    nodes[count++] = node;
                }
            }
        }
        return Arrays.copyOf(nodes, count);
    }
}
