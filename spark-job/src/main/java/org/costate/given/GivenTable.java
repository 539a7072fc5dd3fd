package org.costate.given;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.costate.data.GivenData;
import org.costate.data.Grid;
import org.costate.data.GridAxis;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.mesh.LongIndex;
import org.costate.table.MissingRows;
import org.costate.table.TableFile;
import org.jspecify.annotations.Nullable;

/**
 * The driver's reading of a table. It keeps the rows, which then travel with the case. Of a large grid it keeps only the
 * lines, and each rank reads its own block of the values.
 */
final class GivenTable extends GivenColumns {
    /** The most rows of a grid that travel with the case: 8 MB for each component. */
    static final int MOST_SENT = 1 << 20;

    private final GivenFile.Request request;
    private final int mostKept;
    private final MissingRows missing;

    /** The places in a row of the axes that the case has. */
    private int[] used = new int[0];

    private double[] first = new double[0];
    private double[] kept = new double[0];
    private @Nullable Samples samples;

    /** The distinct coordinates along each of those axes, for as long as the table may be a large grid. */
    private LongIndex[] lines = new LongIndex[0];

    private long placed;

    private GivenTable(GivenFile.Request request, int mostKept) {
        super(request.fields());
        this.request = request;
        this.mostKept = mostKept;
        missing = new MissingRows(request.file());
    }

    /** @param mostSent the most rows of a grid that the driver keeps */
    static GivenFile read(GivenFile.Request request, int mostSent) {
        GivenTable table = new GivenTable(request, mostSent);
        TableFile.read(request.file(), table, request.notes());
        table.missing.report(request.notes());
        List<Integer> axes = table.usedAxes();
        int width = request.fields().size();
        if (table.samples == null && table.isGrid()) {
            List<GridAxis> grid = table.gridAxes();
            GridFile source = GridFile.of(request.file(), request.fields(), table.used, grid);
            return new GivenFile(new Grid(grid, axes.contains(GivenData.TIME), source), axes, width, true);
        }
        if (table.samples == null && table.missing.rows() <= TableFile.MOST_ROWS) {
            table = new GivenTable(request, TableFile.MOST_ROWS);
            TableFile.read(request.file(), table, note -> {});
        }
        if (table.samples == null) {
            throw request.file()
                    .error("a table of more than " + TableFile.MOST_ROWS
                            + " rows must be a whole grid along two or more"
                            + " axes, with a row for every crossing of its lines. Leave the value empty where there is"
                            + " none");
        }
        return new GivenFile(table.samples.interpolant(), axes, width, true);
    }

    @Override
    public int[] header(List<String> header, Place place) {
        int[] positions = super.header(header, place);
        if (used.length > 0) {
            return positions;
        }
        used = IntStream.range(0, axes().size())
                .filter(i -> axes().get(i) == GivenData.TIME ? request.timed() : axes().get(i) < request.dimension())
                .toArray();
        if (used.length == 0) {
            throw new InputException(place, "this table varies with " + names().get(0) + ", but " + lack(0));
        }
        kept = new double[used.length + request.fields().size()];
        samples = new Samples(request.file(), usedAxes(), request.fields().size());
        lines = new LongIndex[used.length > 1 && mostKept < TableFile.MOST_ROWS ? used.length : 0];
        Arrays.setAll(lines, a -> new LongIndex());
        return positions;
    }

    @Override
    public void add(double[] row, int line) {
        int axes = axes().size();
        boolean whole = missing.admits(row, line, names(), axes, row.length);
        noteLines(row);
        if (missing.rows() > (used.length > 1 ? mostKept : TableFile.MOST_ROWS)) {
            samples = null;
        }
        if (!whole) {
            return;
        }
        first = first.length == 0 ? row.clone() : first;
        for (int i = 0, k = 0; i < row.length; i++) {
            if (i >= axes || (k < used.length && used[k] == i)) {
                kept[k++] = row[i];
            } else if (Math.abs(row[i] - first[i]) > 1e-12 * Math.max(Math.abs(first[i]), Math.abs(row[used[0]]))) {
                throw new InputException(
                        Place.of(request.file().toString(), line),
                        names().get(i) + " is " + row[i] + " here and " + first[i] + " above, but " + lack(i)
                                + ". Keep the rows of one value of it");
            }
        }
        if (samples != null) {
            samples.add(kept, line);
        }
    }

    private void noteLines(double[] row) {
        for (int a = 0; a < lines.length; a++) {
            if (!Double.isFinite(row[used[a]])) {
                return;
            }
            lines[a].add(Double.doubleToRawLongBits(row[used[a]]));
            if (lines[a].size() > 4 * MOST_SENT) {
                lines = new LongIndex[0];
            }
        }
        placed++;
    }

    private boolean isGrid() {
        return lines.length > 0
                && gridAxes().stream().mapToDouble(GridAxis::size).reduce(1, (a, b) -> a * b) == (double) placed;
    }

    private List<GridAxis> gridAxes() {
        return Arrays.stream(lines)
                .map(index -> GridAxis.through(Arrays.stream(index.keys())
                        .mapToDouble(Double::longBitsToDouble)
                        .toArray()))
                .toList();
    }

    private List<Integer> usedAxes() {
        return Arrays.stream(used).mapToObj(axes()::get).toList();
    }

    private String lack(int column) {
        return Objects.equals(axes().get(column), GivenData.TIME)
                ? "the case has no [time]"
                : "the mesh is " + request.dimension() + "D";
    }
}
