package org.costate.sensors;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.model.CaseDefinition.Readings;

/** Collects the rows of a sensor table, whatever its format, and counts those without a reading. */
final class SensorRows {
    static final int MOST_ROWS = 10_000_000;
    private static final int MOST_NAMED = 5;

    private final String file;
    private final SensorColumns columns;
    private final Consumer<String> notes;
    private final DoubleStream.Builder points = DoubleStream.builder();
    private final DoubleStream.Builder times = DoubleStream.builder();
    private final DoubleStream.Builder values = DoubleStream.builder();
    private final IntStream.Builder lines = IntStream.builder();
    private final List<String> firstSkipped = new ArrayList<>();
    private int rows;
    private int skipped;

    SensorRows(Location file, SensorColumns columns, Consumer<String> notes) {
        this.file = file.toString();
        this.columns = columns;
        this.notes = notes;
    }

    SensorColumns columns() {
        return columns;
    }

    /** The position of each needed column. */
    int[] header(List<String> names, int line) {
        int[] positions = columns.locate(names, Place.of(file, line));
        for (String ignored : rows == 0 ? columns.ignoredIn(names) : List.<String>of()) {
            note("the column " + ignored + " is ignored, because "
                    + (ignored.equals("t") ? "the case has no [time]" : "the mesh is " + columns.dimension() + "D"));
        }
        return positions;
    }

    /** Takes the numbers in the order of {@link SensorColumns#names}, with NaN for an empty cell. */
    void add(double[] row, int line) {
        if (++rows > MOST_ROWS) {
            throw error(line, "a sensor table holds at most " + MOST_ROWS + " rows");
        }
        double value = row[row.length - 1];
        if (Double.isNaN(value)) {
            if (skipped++ < MOST_NAMED) {
                firstSkipped.add(Integer.toString(line));
            }
            return;
        }
        for (int i = 0; i < row.length; i++) {
            if (!Double.isFinite(row[i])) {
                throw error(line, columns.names().get(i) + (Double.isNaN(row[i]) ? " is missing" : " is infinite"));
            }
            (i < columns.dimension() ? points : i < row.length - 1 ? times : values).add(row[i]);
        }
        lines.add(line);
    }

    Readings readings() {
        if (rows == skipped) {
            throw error(0, rows == 0 ? "the table has no rows" : "none of the " + rows + " rows has a value");
        }
        if (skipped > 0) {
            note("skipped " + skipped + " of " + rows + " rows for a missing reading (at "
                    + String.join(", ", firstSkipped) + (skipped > MOST_NAMED ? ", ...)" : ")"));
        }
        return new Readings(
                file,
                columns.dimension(),
                points.build().toArray(),
                times.build().toArray(),
                values.build().toArray(),
                lines.build().toArray());
    }

    void note(String text) {
        notes.accept(file + ": " + text);
    }

    InputException error(int line, String reason) {
        return new InputException(Place.of(file, line), reason);
    }
}
