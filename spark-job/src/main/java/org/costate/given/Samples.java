package org.costate.given;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.data.GivenData;
import org.costate.data.Grid;
import org.costate.data.GridAxis;
import org.costate.data.GridBlock;
import org.costate.data.Interpolant;
import org.costate.data.Remembered;
import org.costate.data.ScatteredFit;
import org.costate.data.Snapshots;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.linalg.sparse.Buckets;
import org.costate.mesh.LongIndex;

/** Values at some points, in memory. How the points lie decides how they are interpolated. */
final class Samples {
    private final Location file;
    private final int axes;
    private final boolean timed;
    private final int width;
    private final int stride;

    /** The coordinates and then the values of each. */
    private double[] rows = new double[0];

    private int[] lines = new int[0];
    private int count;

    /** The axes are as in {@link GivenData.Header}. */
    Samples(Location file, List<Integer> axes, int width) {
        this.file = file;
        this.axes = axes.size();
        this.width = width;
        timed = axes.contains(GivenData.TIME);
        stride = axes.size() + width;
    }

    void add(double[] row, int line) {
        if (count == lines.length) {
            lines = Arrays.copyOf(lines, 16 + count + count / 2);
            rows = Arrays.copyOf(rows, lines.length * stride);
        }
        System.arraycopy(row, 0, rows, count * stride, stride);
        lines[count++] = line;
    }

    Interpolant interpolant() {
        List<GridAxis> grid = IntStream.range(0, axes)
                .mapToObj(
                        a -> GridAxis.through(columns(IntStream.range(0, count).toArray(), a, 1)))
                .toList();
        int[] distinct = distinct(grid);
        if (grid.stream().mapToDouble(GridAxis::size).reduce(1, (a, b) -> a * b) == distinct.length) {
            return onGrid(grid, distinct);
        }
        if (timed) {
            GridAxis times = grid.get(axes - 1);
            Buckets byTime = Buckets.of(
                    times.size(),
                    Arrays.stream(distinct)
                            .map(row -> times.nearest(rows[row * stride + axes - 1]))
                            .toArray());
            int[] starts =
                    IntStream.rangeClosed(0, times.size()).map(byTime::start).toArray();
            // A plane in space needs a point more than space has axes.
            if (IntStream.range(0, times.size()).allMatch(k -> starts[k + 1] - starts[k] >= axes)) {
                int[] sorted = IntStream.range(0, distinct.length)
                        .map(i -> distinct[byTime.member(i)])
                        .toArray();
                return new Snapshots(
                        times, axes - 1, starts, columns(sorted, 0, axes - 1), columns(sorted, axes, width));
            }
        }
        ScatteredFit fit = new ScatteredFit(axes, timed, columns(distinct, 0, axes), columns(distinct, axes, width));
        return timed ? fit : new Remembered(fit);
    }

    private Interpolant onGrid(List<GridAxis> grid, int[] distinct) {
        GridBlock.Whole whole = GridBlock.Whole.of(
                grid.stream().mapToInt(axis -> axis.size() - 1).toArray(), width);
        GridBlock block = whole.block();
        int[] crossing = new int[axes];
        for (int row : distinct) {
            Arrays.setAll(crossing, a -> grid.get(a).nearest(rows[row * stride + a]));
            for (int c = 0; c < width; c++) {
                block.set(block.place(crossing), c, rows[row * stride + axes + c]);
            }
        }
        return new Grid(grid, timed, whole);
    }

    /** The first row at each point. A point may come again, with the same values. */
    private int[] distinct(List<GridAxis> grid) {
        // Each index numbers the pairs of a point's number along the axes so far and its line on the next.
        LongIndex[] prefixes = new LongIndex[axes];
        Arrays.setAll(prefixes, a -> new LongIndex());
        int[] firsts = new int[count];
        int found = 0;
        for (int row = 0; row < count; row++) {
            int point = 0;
            for (int a = 0; a < axes; a++) {
                point = prefixes[a].add(
                        (long) point << Integer.SIZE | grid.get(a).nearest(rows[row * stride + a]));
            }
            if (point == found) {
                firsts[found++] = row;
            } else {
                requireSame(firsts[point], row);
            }
        }
        return Arrays.copyOf(firsts, found);
    }

    private void requireSame(int earlier, int row) {
        for (int at = axes; at < stride; at++) {
            double before = rows[earlier * stride + at];
            double now = rows[row * stride + at];
            if (Math.abs(now - before) > 1e-9 * Math.abs(before)) {
                boolean series = timed && axes == 1;
                throw new InputException(
                        Place.of(file.toString(), lines[row]),
                        (series ? "the time " + rows[row * stride] : "the point " + point(row)) + " has the value "
                                + now + " here, and " + before
                                + (lines[earlier] > 0 ? " on line " + lines[earlier] : " before") + ". "
                                + (series
                                        ? "For a sudden change, give the second row a slightly later time"
                                        : "Keep one of the two, or add the column, such as z or t, in which they differ"));
            }
        }
    }

    private String point(int row) {
        return Arrays.toString(Arrays.copyOfRange(rows, row * stride, row * stride + axes));
    }

    private double[] columns(int[] chosen, int first, int length) {
        double[] columns = new double[chosen.length * length];
        Arrays.setAll(columns, at -> rows[chosen[at / length] * stride + first + at % length]);
        return columns;
    }
}
