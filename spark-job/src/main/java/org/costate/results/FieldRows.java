package org.costate.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.space.KnotColumn;
import org.costate.space.NodalTable;
import org.costate.storage.Column;
import org.costate.storage.Column.Constant;
import org.costate.storage.Column.Doubles;
import org.costate.storage.Column.Longs;
import org.costate.storage.Folder;
import org.costate.storage.ParquetOutput;
import org.costate.storage.RowGroup;

/** One rank's file of a table with the columns of an iterate, after some leading ones. Its multipliers are null. */
final class FieldRows {
    private static final List<String> AXES = List.of("x", "y", "z");

    private static final Column NO_MULTIPLIER = new Constant("multiplier", Column.Type.DOUBLE, null);

    private final int dimension;
    private final Column role;
    private final List<RowGroup> groups = new ArrayList<>();
    private final List<RowGroup> inTime = new ArrayList<>();
    private boolean hasTime;

    /** The leading columns are a sample, which gives a file without rows its schema. */
    FieldRows(int dimension, String role, List<Constant> leading) {
        this.dimension = dimension;
        this.role = new Constant("role", Column.Type.TEXT, role);
        addScalars(leading, ScalarControl.EMPTY);
    }

    /** A row for each node at which the field has a value. */
    void addField(List<Constant> leading, NodalTable table, org.costate.space.NodalColumn field) {
        int[] rows = IntStream.range(0, table.ids().length)
                .filter(row -> !Double.isNaN(field.values()[row * field.width()]))
                .toArray();
        List<Column> place = new ArrayList<>();
        place.add(new Longs(
                "node", Arrays.stream(rows).mapToLong(row -> table.ids()[row]).toArray()));
        for (int axis = 0; axis < AXES.size(); axis++) {
            place.add(
                    axis < dimension
                            ? new Doubles(AXES.get(axis), NodalRows.pick(table.coordinates(), dimension, axis, rows))
                            : new Constant(AXES.get(axis), Column.Type.DOUBLE, 0.0));
        }
        for (int component = 0; component < field.width(); component++) {
            List<Column> columns = key(leading, field.field(), component);
            columns.addAll(place);
            columns.add(new Doubles("value", NodalRows.pick(field.values(), field.width(), component, rows)));
            columns.add(NO_MULTIPLIER);
            groups.add(new RowGroup(rows.length, columns));
        }
    }

    /** A row without a node for each value. */
    void addScalars(List<Constant> leading, ScalarControl control) {
        List<Column> columns = new ArrayList<>(leading);
        columns.add(role);
        columns.addAll(control.columns());
        columns.add(NO_MULTIPLIER);
        groups.add(new RowGroup(control.values().size(), columns));
    }

    /** Rows for each knot. The table then has the column t, which is null for all else. */
    void addInTime(List<Constant> leading, KnotColumn control) {
        List<Column> before = new ArrayList<>(leading);
        before.add(role);
        inTime.addAll(KnotRows.of(control, before, List.of(NO_MULTIPLIER)));
        hasTime = true;
    }

    void writeTo(Folder folder, int rank) {
        ParquetOutput.write(folder, file(rank), all());
    }

    /** Beside the files of other experiments. */
    void writeTo(Folder folder, int rank, int experiment) {
        ParquetOutput.write(
                folder,
                ExperimentColumn.name(experiment) + "-" + file(rank),
                ExperimentColumn.added(all(), experiment));
    }

    private static String file(int rank) {
        return String.format(Locale.ROOT, "part-%05d.parquet", rank);
    }

    private List<RowGroup> all() {
        return hasTime
                ? Stream.concat(groups.stream().map(KnotRows::withoutTime), inTime.stream())
                        .toList()
                : groups;
    }

    private List<Column> key(List<Constant> leading, String field, int component) {
        List<Column> columns = new ArrayList<>(leading);
        columns.add(role);
        columns.add(new Constant("field", Column.Type.TEXT, field));
        columns.add(new Constant("component", Column.Type.INT, component));
        return columns;
    }
}
