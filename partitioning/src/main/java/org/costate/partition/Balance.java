package org.costate.partition;

import java.util.Arrays;

/** The weight of each part, against the range in which it should lie. */
final class Balance {
    private final int[] weights;
    private final double[] targets;
    private final int[] least;
    private final int[] most;

    /**
     * Lets a part differ from its target by {@code tolerance}, or by the heaviest vertex if that is more.
     *
     * @param shares the relative sizes that the parts should have
     */
    Balance(Graph graph, int[] parts, int[] shares, double tolerance) {
        weights = new int[shares.length];
        targets = new double[shares.length];
        least = new int[shares.length];
        most = new int[shares.length];
        int heaviest = 1;
        for (int v = 0; v < parts.length; v++) {
            weights[parts[v]] += graph.weights()[v];
            heaviest = Math.max(heaviest, graph.weights()[v]);
        }
        double total = graph.totalWeight();
        int allShares = Arrays.stream(shares).sum();
        for (int part = 0; part < shares.length; part++) {
            double target = total * shares[part] / allShares;
            targets[part] = target;
            least[part] = (int) Math.min(Math.ceil((1 - tolerance) * target), Math.floor(target) - (heaviest - 1));
            most[part] = (int) Math.max(Math.floor((1 + tolerance) * target), Math.ceil(target) + (heaviest - 1));
        }
    }

    /** The weight by which the parts are out of their ranges, summed. */
    int excess() {
        int sum = 0;
        for (int part = 0; part < weights.length; part++) {
            sum += excess(part, 0);
        }
        return sum;
    }

    /** By how much a move would raise the {@link #excess}. */
    int excessChange(int from, int to, int weight) {
        return excess(from, -weight) - excess(from, 0) + excess(to, weight) - excess(to, 0);
    }

    /** Whether a move would relieve a part that is out of range, if only by passing the excess on towards room. */
    boolean relieves(int from, int to, int weight) {
        return (weights[from] > most[from] || weights[to] < least[to]) && surplus(from) - surplus(to) > weight;
    }

    double surplus(int part) {
        return weights[part] - targets[part];
    }

    int lightest() {
        int lightest = 0;
        for (int part = 1; part < weights.length; part++) {
            lightest = surplus(part) < surplus(lightest) ? part : lightest;
        }
        return lightest;
    }

    void move(int from, int to, int weight) {
        weights[from] -= weight;
        weights[to] += weight;
    }

    private int excess(int part, int added) {
        int weight = weights[part] + added;
        return Math.max(0, Math.max(weight - most[part], least[part] - weight));
    }
}
