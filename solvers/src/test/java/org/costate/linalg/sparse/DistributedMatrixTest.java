package org.costate.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.costate.comm.Communicator;
import org.costate.comm.Threads;
import org.costate.linalg.Vectors;

/** Random matrices on random partitions against dense arithmetic. Entry a of the point with key k is number 3 k + a. */
class DistributedMatrixTest {
    private static final int POINTS = 14;
    private static final int SIZE = 3 * POINTS;

    @Property(tries = 40, seed = "3")
    void productsAreThoseOfTheSumOverRanks(
            @ForAll int seed,
            @ForAll @IntRange(min = 1, max = 3) int width,
            @ForAll @IntRange(min = 1, max = 5) int ranks) {
        Threads.run(ranks, comm -> {
            Layout rows = layout(comm, width, seed);
            Layout columns = layout(comm, seed % 3 == 0 ? 1 : width, seed + 1);
            DistributedMatrix matrix = matrix(rows, columns, seed);
            double[] dense = comm.sum(dense(matrix));
            assertClose(
                    matrix.times(vector(columns, Math::sin)),
                    vector(rows, i -> sum(j -> dense[i * SIZE + j] * Math.sin(j))));
            assertClose(
                    matrix.transposeTimes(vector(rows, Math::cos)),
                    vector(columns, j -> sum(i -> dense[i * SIZE + j] * Math.cos(i))));
            double[] plain = new double[rows.localEntries()];
            matrix.addLocalProduct(columns.local(vector(columns, Math::sin)), plain);
            assertClose(rows.summed(plain), matrix.times(vector(columns, Math::sin)));
            double[] plainTransposed = new double[columns.localEntries()];
            matrix.addLocalTransposeProduct(rows.local(vector(rows, Math::cos)), plainTransposed);
            assertClose(columns.summed(plainTransposed), matrix.transposeTimes(vector(rows, Math::cos)));
        });
    }

    @Property(tries = 30, seed = "4")
    void fusedProductAndDiagonal(
            @ForAll int seed,
            @ForAll @IntRange(min = 1, max = 3) int width,
            @ForAll @IntRange(min = 1, max = 4) int ranks) {
        Threads.run(ranks, comm -> {
            Layout layout = layout(comm, width, seed);
            DistributedMatrix a = matrix(layout, layout, seed);
            DistributedMatrix w = matrix(layout, layout, seed + 1);
            double[] u = vector(layout, Math::sin);
            double[] multiplier = vector(layout, Math::cos);
            double[] adjoint = u.clone();
            double[] equations = u.clone();
            a.kktProduct(w, u, multiplier, adjoint, equations);
            assertClose(equations, a.times(u));
            assertClose(adjoint, Vectors.plus(w.times(u), 1, a.transposeTimes(multiplier)));
            double[] dense = comm.sum(dense(a));
            assertClose(a.diagonal(), vector(layout, i -> dense[i * SIZE + i]));
        });
    }

    @Property(tries = 30, seed = "5")
    void localAlgebra(@ForAll int seed, @ForAll @IntRange(min = 1, max = 3) int width) {
        Layout rows = layout(Communicator.alone(), width, seed);
        Layout columns = layout(Communicator.alone(), width, seed + 1);
        DistributedMatrix a = matrix(rows, columns, seed);
        DistributedMatrix b = matrix(rows, columns, seed + 1);
        double[] x = vector(columns, Math::sin);
        assertClose(
                a.transposed().product(a.plus(2, b)).times(x),
                a.transposeTimes(Vectors.plus(a.times(x), 2, b.times(x))));
    }

    @Property(tries = 30, seed = "6")
    void overlapHoldsThePrincipalSubmatrix(
            @ForAll int seed,
            @ForAll @IntRange(min = 1, max = 3) int width,
            @ForAll @IntRange(min = 1, max = 5) int ranks,
            @ForAll @IntRange(min = 1, max = 3) int layers) {
        Threads.run(ranks, comm -> {
            Layout layout = layout(comm, width, seed);
            DistributedMatrix matrix = matrix(layout, layout, seed);
            double[] whole = comm.sum(dense(matrix));
            DistributedMatrix submatrix = new Overlap(matrix.pattern(), (row, out) -> {}, layers)
                    .submatrix(matrix, vector(layout, Math::sin));
            Layout grown = submatrix.pattern().rows();
            double[] part = dense(submatrix);
            for (int i = 0; i < SIZE; i++) {
                for (int j = 0; j < SIZE; j++) {
                    int row = grown.find(i / 3);
                    boolean inside = row >= 0 && i % 3 < grown.size(row) && grown.find(j / 3) >= 0;
                    boolean owned = row >= 0 && row < grown.ownedPoints();
                    double expected = inside || owned ? whole[i * SIZE + j] + (inside && i == j ? Math.sin(i) : 0) : 0;
                    assertThat(Math.abs(part[i * SIZE + j] - expected)).isLessThan(1e-12);
                }
            }
        });
    }

    @Property(tries = 30, seed = "7")
    void aSearchFindsTheBlocksOfARow(@ForAll int seed, @ForAll @IntRange(min = 1, max = 3) int width) {
        Layout layout = layout(Communicator.alone(), width, seed);
        Pattern pattern = matrix(layout, layout, seed).pattern();
        BlockSearch search = new BlockSearch(pattern);
        for (int row : new Random(seed).ints(20, 0, layout.points()).toArray()) {
            int[] columns = IntStream.concat(IntStream.of(pattern.row(row)), IntStream.of(-1))
                    .toArray();
            int[] found = new int[columns.length];
            search.find(row, columns, 0, columns.length, found, 0, 1);
            assertThat(found)
                    .containsExactly(IntStream.of(columns)
                            .map(column -> column < 0 ? -1 : pattern.position(row, column))
                            .toArray());
        }
    }

    /** Each rank holds its own points and about half of the others. */
    private static Layout layout(Communicator comm, int width, int seed) {
        int[] owners = new Random(seed).ints(POINTS, 0, comm.size()).toArray();
        int[] kinds = new Random(~seed).ints(POINTS, 0, 3).toArray();
        Random random = new Random(seed + 977L * comm.rank());
        LayoutBuilder points = new LayoutBuilder(comm, width);
        IntStream.concat(
                        IntStream.range(0, POINTS).filter(key -> owners[key] == comm.rank()),
                        random.ints(POINTS / 2, 0, POINTS))
                .forEach(key -> points.add(key, owners[key], kinds[key] > 0));
        return points.build();
    }

    private static DistributedMatrix matrix(Layout rows, Layout columns, int seed) {
        Random random = new Random(seed + 131L * rows.comm().rank());
        int[] rowPoints = random.ints(8, -1, rows.points()).toArray();
        int[] columnPoints = random.ints(12, -1, columns.points()).toArray();
        Pattern pattern = Pattern.builder(rows, columns)
                .add(rowPoints, 2, columnPoints, 3)
                .build();
        DistributedMatrix matrix = new DistributedMatrix(pattern);
        for (int i = 0; i < pattern.entries(); i++) {
            matrix.values()[i] = random.nextGaussian();
        }
        return matrix;
    }

    private static double[] dense(DistributedMatrix matrix) {
        Layout rows = matrix.pattern().rows();
        Layout columns = matrix.pattern().columns();
        double[] dense = new double[SIZE * SIZE];
        for (int row = 0; row < rows.points(); row++) {
            for (int column = 0; column < columns.points(); column++) {
                int position = matrix.pattern().position(row, column);
                int width = columns.size(column);
                for (int k = 0; position >= 0 && k < rows.size(row) * width; k++) {
                    dense[(int) ((3 * rows.key(row) + k / width) * SIZE + 3 * columns.key(column) + k % width)] =
                            matrix.values()[position + k];
                }
            }
        }
        return dense;
    }

    private static double[] vector(Layout layout, IntToDoubleFunction entry) {
        return IntStream.range(0, layout.ownedPoints())
                .flatMap(point -> IntStream.range(0, layout.size(point)).map(a -> 3 * (int) layout.key(point) + a))
                .mapToDouble(entry)
                .toArray();
    }

    private static double sum(IntToDoubleFunction term) {
        return IntStream.range(0, SIZE).mapToDouble(term).sum();
    }

    private static void assertClose(double[] actual, double[] expected) {
        assertThat(actual).containsExactly(expected, within(1e-11));
    }
}
