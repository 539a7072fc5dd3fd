package org.costate.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.costate.linalg.sparse.Buckets;

/**
 * The derivatives of a graph's roots by one slot after another. Each visits only the nodes that depend on its slot, so
 * thousands of slots with a term each do not cost a pass over the whole graph each.
 */
final class SparseTangents {
    private final ExpressionGraph graph;
    private final int[][] operands;

    /** By node: the nodes that it is an operand of, and the roots that it is. */
    private final Buckets users;

    private final int[] userOfOperand;
    private final Buckets roots;
    private final Scalar[] tangents;

    SparseTangents(ExpressionGraph graph) {
        this.graph = graph;
        operands = graph.nodes().stream()
                .map(node -> node.operands().stream().mapToInt(graph::position).toArray())
                .toArray(int[][]::new);
        userOfOperand = IntStream.range(0, operands.length)
                .flatMap(node -> Arrays.stream(operands[node]).map(operand -> node))
                .toArray();
        users = Buckets.of(
                operands.length,
                Arrays.stream(operands).flatMapToInt(Arrays::stream).toArray());
        roots = Buckets.of(
                operands.length,
                graph.roots().stream().mapToInt(graph::position).toArray());
        tangents = new Scalar[operands.length];
        Arrays.fill(tangents, Scalar.ZERO);
    }

    /** Gives each derivative that is not structurally zero, with the number of its root. The slot must be in the graph. */
    void by(Slot slot, ObjIntConsumer<Scalar> derivative) {
        int first = graph.position(Scalar.of(slot));
        BitSet reached = new BitSet();
        reached.set(first);
        for (int node = first; node >= 0; node = reached.nextSetBit(node + 1)) {
            Scalar tangent = node == first ? Scalar.ONE : chainRule(node);
            tangents[node] = tangent;
            if (!tangent.isZero()) {
                users.forEach(node, use -> reached.set(userOfOperand[use]));
                roots.forEach(node, root -> derivative.accept(tangent, root));
            }
        }
        reached.stream().forEach(node -> tangents[node] = Scalar.ZERO);
    }

    private Scalar chainRule(int node) {
        List<Scalar> below = new ArrayList<>(operands[node].length);
        for (int operand : operands[node]) {
            below.add(tangents[operand]);
        }
        return Tangents.chainRule(graph.nodes().get(node), below);
    }
}
