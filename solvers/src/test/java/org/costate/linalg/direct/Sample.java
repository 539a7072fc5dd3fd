package org.costate.linalg.direct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/** A matrix as a list of entries between points, which can be dealt to any number of ranks. */
final class Sample {
    private record Entry(int row, int a, int column, int b, double value) {}

    /** One rank's share, with the sample's number of each of its owned entries. */
    record Share(DistributedMatrix matrix, int[] numbers) {
        double[] of(double[] whole) {
            return Arrays.stream(numbers).mapToDouble(i -> whole[i]).toArray();
        }

        /** Collective. */
        double[] gathered(double[] owned, int size) {
            double[] whole = new double[size];
            for (int i = 0; i < numbers.length; i++) {
                whole[numbers[i]] = owned[i];
            }
            return matrix.pattern().rows().comm().sum(whole);
        }
    }

    private final int width;
    private final int[] offsets;
    private final List<Entry> entries = new ArrayList<>();

    Sample(int points, int width, IntPredicate wide) {
        this.width = width;
        offsets = new int[points + 1];
        for (int point = 0; point < points; point++) {
            offsets[point + 1] = offsets[point] + (wide.test(point) ? width : 1);
        }
    }

    static Sample scalar(int points) {
        return new Sample(points, 1, point -> false);
    }

    int points() {
        return offsets.length - 1;
    }

    int size() {
        return offsets[points()];
    }

    int size(int point) {
        return offsets[point + 1] - offsets[point];
    }

    void add(int row, int a, int column, int b, double value) {
        entries.add(new Entry(row, a, column, b, value));
    }

    void add(int row, int column, double value) {
        add(row, 0, column, 0, value);
    }

    /** A conductance between two points. */
    void join(int p, int q, double value) {
        add(p, p, value);
        add(q, q, value);
        add(p, q, -value);
        add(q, p, -value);
    }

    Sample scaled(double[] rows, double[] columns) {
        Sample scaled = new Sample(points(), width, point -> size(point) > 1);
        for (Entry e : entries) {
            double value = rows[offsets[e.row] + e.a] * e.value * columns[offsets[e.column] + e.b];
            scaled.add(e.row, e.a, e.column, e.b, value);
        }
        return scaled;
    }

    double[] times(double[] x, boolean transposed) {
        double[] y = new double[size()];
        for (Entry e : entries) {
            int i = offsets[e.row] + e.a;
            int j = offsets[e.column] + e.b;
            y[transposed ? j : i] += e.value * x[transposed ? i : j];
        }
        return y;
    }

    /** By columns. */
    double[] dense() {
        double[] dense = new double[size() * size()];
        entries.forEach(e -> dense[(offsets[e.column] + e.b) * size() + offsets[e.row] + e.a] += e.value);
        return dense;
    }

    /**
     * Collective. Runs of points go to random ranks, so some may own nothing. An entry goes to the owner of its row or of
     * its column, and now and then to any rank. Every rank has all points, as ghosts if need be.
     */
    Share deal(Communicator comm, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] runOwners = random.ints(2L * comm.size(), 0, comm.size()).toArray();
        int[] owners = new int[points()];
        Arrays.setAll(owners, point -> runOwners[point * runOwners.length / points()]);
        int[] points = IntStream.concat(
                        IntStream.range(0, points()).filter(point -> owners[point] == comm.rank()),
                        IntStream.range(0, points()).filter(point -> owners[point] != comm.rank()))
                .toArray();
        boolean[] wide = new boolean[points.length];
        IntStream.range(0, points.length).forEach(i -> wide[i] = size(points[i]) > 1);
        Layout layout = Layout.of(
                comm,
                width,
                Arrays.stream(points).asLongStream().toArray(),
                Arrays.stream(points).map(point -> owners[point]).toArray(),
                wide);
        List<List<Entry>> rows = IntStream.range(0, points.length)
                .<List<Entry>>mapToObj(i -> new ArrayList<>())
                .toList();
        for (Entry e : entries) {
            int rank = random.nextInt(500) == 0
                    ? random.nextInt(comm.size())
                    : owners[random.nextBoolean() ? e.row : e.column];
            if (rank == comm.rank()) {
                rows.get(layout.find(e.row)).add(e);
            }
        }
        Pattern pattern =
                Pattern.of(layout, layout, (row, out) -> rows.get(row).forEach(e -> out.accept(layout.find(e.column))));
        DistributedMatrix matrix = new DistributedMatrix(pattern);
        rows.stream().flatMap(List::stream).forEach(e -> {
            int position = pattern.position(layout.find(e.row), layout.find(e.column));
            matrix.values()[position + e.a * size(e.column) + e.b] += e.value;
        });
        int[] numbers = Arrays.stream(points, 0, layout.ownedPoints())
                .flatMap(point -> IntStream.range(offsets[point], offsets[point + 1]))
                .toArray();
        return new Share(matrix, numbers);
    }
}
