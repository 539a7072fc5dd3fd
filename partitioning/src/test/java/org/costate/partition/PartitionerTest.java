package org.costate.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PartitionerTest {
    /** Dropping many edges leaves islands and single vertices. */
    @Property(tries = 300, seed = "1")
    void partsAreWithinThreePercentOrOneVertexOfTheMean(
            @ForAll @IntRange(min = 1, max = 50) int width,
            @ForAll @IntRange(min = 1, max = 50) int height,
            @ForAll @IntRange(min = 1, max = 40) int count,
            @ForAll @IntRange(max = 10) int tenthsDropped) {
        Graph graph = grid(width, height, tenthsDropped / 10.0);
        int[] sizes = new int[count];
        IntStream.of(Partitioner.partition(graph, count)).forEach(part -> sizes[part]++);
        double mean = (double) graph.size() / count;
        for (int size : sizes) {
            assertThat((double) size)
                    .isBetween(Math.min(0.97 * mean, Math.floor(mean)), Math.max(1.03 * mean, Math.ceil(mean)));
        }
    }

    @Test
    void cutsAGridNearlyAsWellAsStraightLines() {
        Graph graph = grid(64, 64, 0);
        for (int side : new int[] {2, 4}) {
            int straight = 2 * (side - 1) * 64;
            assertThat(graph.cut(Partitioner.partition(graph, side * side))).isLessThan((int) (1.2 * straight));
        }
    }

    @Test
    void cutsAChainOnlyWhereItMust() {
        Graph chain = grid(1000, 1, 0);
        assertThat(chain.cut(Partitioner.partition(chain, 5))).isEqualTo(4);
    }

    @Test
    void repeatsItself() {
        assertThat(Partitioner.partition(grid(30, 30, 0.1), 7)).isEqualTo(Partitioner.partition(grid(30, 30, 0.1), 7));
    }

    @Test
    void aSweepRunsFromEndToEnd() {
        int[] chainFromItsMiddle = {1, 2, 0, 3, 0, 4, 1, -1, 2, -1};
        assertThat(BreadthFirst.sweep(Graph.ofTable(chainFromItsMiddle, 2))).containsExactly(4, 2, 0, 1, 3);
    }

    private static Graph grid(int width, int height, double dropped) {
        SplittableRandom random = new SplittableRandom(1);
        int[] table = IntStream.generate(() -> -1).limit(4L * width * height).toArray();
        for (int v = 0; v < width * height; v++) {
            if (v % width > 0 && random.nextDouble() >= dropped) {
                table[4 * v] = v - 1;
                table[4 * (v - 1) + 1] = v;
            }
            if (v >= width && random.nextDouble() >= dropped) {
                table[4 * v + 2] = v - width;
                table[4 * (v - width) + 3] = v;
            }
        }
        return Graph.ofTable(table, 4);
    }
}
