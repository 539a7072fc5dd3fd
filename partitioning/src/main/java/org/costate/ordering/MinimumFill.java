package org.costate.ordering;

import java.util.Arrays;
import org.costate.partition.Graph;

/**
 * A greedy order by approximate mean fill (Rothberg and Eisenstat 1998), on the quotient graph and with the approximate
 * degrees of Amestoy, Davis and Duff (1996). An eliminated vertex becomes an <em>element</em>, which stands for the clique
 * of its neighbours. Vertices with the same neighbours are merged, and leave together.
 */
final class MinimumFill {
    private static final int[] NONE = {};

    private final int eliminable;
    private final int[] starts;
    /** Each vertex's elements, and then its neighbours outside those. No list ever grows. */
    private final int[] lists;

    private final int[] elementCounts;
    private final int[] lengths;
    /** Zero once a vertex is eliminated or merged into another. */
    private final int[] weights;

    private final int[] degrees;
    /** Twice the pairs of a vertex's neighbours that older elements have joined. */
    private final float[] covered;

    private final int[][] members;
    /** The weight of an element's members, and zero once another element holds them all. */
    private final int[] elementWeights;
    /** The weight of an element's members outside the newest element. */
    private final int[] outside;
    /** The last step that met each vertex or element. */
    private final int[] visited;
    /** Rings of merged vertices. */
    private final int[] merged;

    private final int[] hashes;
    private final int[] hashHeads;
    private final int[] hashNext;
    private final int[] listedBy;
    private final ScoreBuckets queue;
    private final int[] order;
    private final int[] clique;
    private int cliqueSize;
    private int ordered;
    private int step;
    private int comparison;
    private int remainingWeight;

    private MinimumFill(Graph graph, int eliminable) {
        int size = graph.size();
        this.eliminable = eliminable;
        starts = graph.starts();
        lists = Arrays.copyOf(graph.ends(), starts[size]);
        weights = graph.weights().clone();
        elementCounts = new int[size];
        lengths = new int[size];
        degrees = new int[size];
        covered = new float[size];
        members = new int[eliminable][];
        elementWeights = new int[eliminable];
        outside = new int[eliminable];
        visited = new int[size];
        merged = new int[size];
        hashes = new int[size];
        hashHeads = new int[2 * Integer.highestOneBit(size + 1)];
        hashNext = new int[size];
        listedBy = new int[size];
        order = new int[eliminable];
        clique = new int[size];
        Arrays.fill(hashHeads, -1);
        remainingWeight = Arrays.stream(weights).sum();
        queue = new ScoreBuckets(eliminable, (float) remainingWeight * remainingWeight);
        for (int v = 0; v < size; v++) {
            enter(v);
        }
    }

    /** An order of the first vertices. The others stay to the end, and count only as neighbours. */
    static int[] order(Graph graph, int eliminable) {
        MinimumFill state = new MinimumFill(graph, eliminable);
        while (state.ordered < eliminable) {
            state.eliminate(state.queue.pop());
        }
        return state.order;
    }

    private void enter(int v) {
        merged[v] = v;
        lengths[v] = starts[v + 1] - starts[v];
        for (int e = starts[v]; e < starts[v + 1]; e++) {
            degrees[v] += weights[lists[e]];
        }
        enqueue(v, 0);
    }

    /** The fill is at most the pairs of neighbours, less those that the newest element and the older ones have joined. */
    private void enqueue(int v, int joined) {
        if (v < eliminable) {
            float fill = (float) (degrees[v] - joined) * (degrees[v] + joined) - covered[v];
            queue.add(v, Math.max(fill, 0) / weights[v]);
        }
    }

    private void eliminate(int pivot) {
        step++;
        emit(pivot);
        gatherClique(pivot);
        for (int i = 0; i < cliqueSize; i++) {
            discount(clique[i]);
        }
        for (int i = 0; i < cliqueSize; i++) {
            prune(clique[i], pivot);
        }
        for (int i = 0; i < cliqueSize; i++) {
            mergeAlike(clique[i]);
        }
        formElement(pivot);
    }

    private void emit(int v) {
        remainingWeight -= weights[v];
        weights[v] = 0;
        int u = v;
        do {
            order[ordered++] = u;
            u = merged[u];
        } while (u != v);
    }

    private void gatherClique(int pivot) {
        cliqueSize = 0;
        int split = starts[pivot] + elementCounts[pivot];
        for (int k = starts[pivot]; k < split; k++) {
            int element = lists[k];
            gather(members[element], 0, members[element].length);
            absorb(element);
        }
        gather(lists, split, starts[pivot] + lengths[pivot]);
    }

    private void gather(int[] vertices, int from, int to) {
        for (int k = from; k < to; k++) {
            int v = vertices[k];
            if (weights[v] > 0 && visited[v] != step) {
                visited[v] = step;
                clique[cliqueSize++] = v;
                if (v < eliminable) {
                    queue.remove(v);
                }
            }
        }
    }

    private void absorb(int element) {
        members[element] = NONE;
        elementWeights[element] = 0;
    }

    private void discount(int v) {
        for (int k = starts[v], end = k + elementCounts[v]; k < end; k++) {
            int element = lists[k];
            outside[element] = (visited[element] == step ? outside[element] : elementWeights[element]) - weights[v];
            visited[element] = step;
        }
    }

    /** Drops from a list what the new element covers, adds that element, and bounds the degree outside it. */
    private void prune(int v, int pivot) {
        int first = starts[v];
        int end = first;
        long degree = 0;
        int hash = 0;
        float pairs = 0;
        for (int k = first; k < first + elementCounts[v]; k++) {
            int element = lists[k];
            if (outside[element] > 0) {
                degree += outside[element];
                pairs += outside[element] * (2f * (elementWeights[element] - weights[v]) - outside[element]);
                hash += element;
                lists[end++] = element;
            } else if (elementWeights[element] > 0) {
                absorb(element);
            }
        }
        int split = end;
        for (int k = first + elementCounts[v]; k < first + lengths[v]; k++) {
            int u = lists[k];
            if (weights[u] > 0 && visited[u] != step) {
                degree += weights[u];
                hash += u;
                lists[end++] = u;
            }
        }
        covered[v] = pairs;
        lists[end] = lists[split];
        lists[split] = pivot;
        elementCounts[v] = split + 1 - first;
        lengths[v] = end + 1 - first;
        degrees[v] = (int) Math.min(degrees[v], degree);
        if (degree == 0 && v < eliminable) {
            emit(v);
        } else {
            hashes[v] = hash;
            hashNext[v] = hashHeads[hash & (hashHeads.length - 1)];
            hashHeads[hash & (hashHeads.length - 1)] = v;
        }
    }

    /** Empties the vertex's hash bucket, and merges those in it whose lists are equal. */
    private void mergeAlike(int vertex) {
        int bucket = hashes[vertex] & (hashHeads.length - 1);
        for (int v = hashHeads[bucket]; v >= 0; v = hashNext[v]) {
            for (int u = hashNext[v]; u >= 0 && weights[v] > 0; u = hashNext[u]) {
                if (weights[u] > 0 && hashes[u] == hashes[v] && (u < eliminable) == (v < eliminable) && alike(u, v)) {
                    weights[v] += weights[u];
                    weights[u] = 0;
                    int after = merged[v];
                    merged[v] = merged[u];
                    merged[u] = after;
                }
            }
        }
        hashHeads[bucket] = -1;
    }

    private boolean alike(int u, int v) {
        if (lengths[u] != lengths[v]) {
            return false;
        }
        comparison++;
        for (int k = starts[v]; k < starts[v] + lengths[v]; k++) {
            listedBy[lists[k]] = comparison;
        }
        for (int k = starts[u]; k < starts[u] + lengths[u]; k++) {
            if (listedBy[lists[k]] != comparison) {
                return false;
            }
        }
        return true;
    }

    private void formElement(int pivot) {
        int size = 0;
        int weight = 0;
        for (int i = 0; i < cliqueSize; i++) {
            if (weights[clique[i]] > 0) {
                weight += weights[clique[i]];
                clique[size++] = clique[i];
            }
        }
        members[pivot] = Arrays.copyOf(clique, size);
        elementWeights[pivot] = weight;
        for (int i = 0; i < size; i++) {
            int v = clique[i];
            degrees[v] = Math.min(degrees[v] + weight, remainingWeight) - weights[v];
            enqueue(v, weight - weights[v]);
        }
    }
}
