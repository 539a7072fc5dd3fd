package org.costate.ordering;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.costate.partition.Graph;
import org.costate.partition.VertexSeparator;
import org.junit.jupiter.api.Test;

class OrderingTest {
    private final SplittableRandom random = new SplittableRandom(5);

    @Test
    void treesAgreeWithEliminatingVertexByVertex() {
        for (int trial = 0; trial < 150; trial++) {
            Graph graph = randomGraph();
            int eliminable = random.nextBoolean() ? graph.size() : random.nextInt(graph.size() + 1);
            int[] order = NestedDissection.order(graph, eliminable, random.nextInt(1, 2 * graph.size() + 1));
            assertThat(Arrays.stream(order).sorted().toArray())
                    .isEqualTo(IntStream.range(0, eliminable).toArray());
            EliminationTree tree = new EliminationTree(graph, order);
            BitSet[] neighbours = neighbours(graph);
            for (int node = 0; node < eliminable; node++) {
                int v = tree.vertex(node);
                BitSet clique = neighbours[v];
                assertThat(tree.border(node))
                        .isEqualTo(clique.stream().map(u -> graph.weights()[u]).sum());
                assertThat(tree.parent(node))
                        .isEqualTo(IntStream.range(node, eliminable)
                                .filter(later -> clique.get(tree.vertex(later)))
                                .findFirst()
                                .orElse(eliminable));
                clique.stream().forEach(u -> {
                    neighbours[u].or(clique);
                    neighbours[u].clear(u);
                    neighbours[u].clear(v);
                });
            }
        }
    }

    @Test
    void noEdgeCrossesASeparator() {
        for (int trial = 0; trial < 100; trial++) {
            Graph graph = randomGraph();
            int[] labels = VertexSeparator.of(graph, 1 + trial % 3);
            BitSet[] neighbours = neighbours(graph);
            assertThat(IntStream.range(0, graph.size())
                            .filter(v -> labels[v] == 0)
                            .flatMap(v -> neighbours[v].stream())
                            .filter(u -> labels[u] == 1))
                    .isEmpty();
        }
    }

    @Test
    void aTreeIsEliminatedWithoutFillEvenAroundAHub() {
        int size = 3000;
        EliminationTree tree = EliminationTree.of(graph(size, 1, (v, k) -> v % 3 == 0 ? 0 : random.nextInt(v)), size);
        assertThat(IntStream.range(0, size).map(tree::border).sum()).isBetween(size - 1, size + size / 10);
        assertThat(tree.vertex(size - 1)).isZero();
    }

    @Test
    void aCubeIsCutNoWorseThanByAPlaneAndThatBeatsMinimumFill() {
        int side = 24;
        Graph cube = graph(side * side * side, 7, (v, k) -> {
            int[] to = {v % side + (k + 1) % 2, v / side % side + (k + 1) / 2 % 2, v / side / side + (k + 1) / 4};
            return Arrays.stream(to).allMatch(c -> c < side) ? to[0] + side * (to[1] + side * to[2]) : v;
        });
        int[] labels = VertexSeparator.of(cube, 8);
        int[] counts = new int[3];
        Arrays.stream(labels).forEach(label -> counts[label]++);
        assertThat(counts[VertexSeparator.SEPARATOR]).isLessThan(side * side * 11 / 10);
        assertThat(Math.min(counts[0], counts[1])).isGreaterThan(cube.size() / 3);
        double dissected = new EliminationTree(cube, NestedDissection.order(cube, cube.size(), 400)).flops();
        assertThat(dissected).isLessThan(0.8 * new EliminationTree(cube, MinimumFill.order(cube, cube.size())).flops());
    }

    /** From no edges, through many components, to a clique. */
    private Graph randomGraph() {
        int size = random.nextInt(1, 250);
        int reach = random.nextInt(1, size + 1);
        int degree = random.nextInt(10) == 0 ? size : random.nextInt(4);
        Graph graph = graph(size, degree, (v, k) -> Math.min(v + random.nextInt(reach), size - 1));
        Arrays.setAll(graph.weights(), v -> random.nextInt(1, 4));
        return graph;
    }

    private static Graph graph(int size, int degree, IntBinaryOperator neighbour) {
        return Graph.symmetrised(
                IntStream.rangeClosed(0, size).map(v -> v * degree).toArray(),
                IntStream.range(0, size * degree)
                        .map(e -> neighbour.applyAsInt(e / degree, e % degree))
                        .toArray(),
                IntStream.range(0, size).map(v -> 1).toArray());
    }

    private static BitSet[] neighbours(Graph graph) {
        BitSet[] sets = new BitSet[graph.size()];
        for (int v = 0; v < sets.length; v++) {
            sets[v] = new BitSet();
            Arrays.stream(graph.ends(), graph.starts()[v], graph.starts()[v + 1])
                    .forEach(sets[v]::set);
        }
        return sets;
    }
}
