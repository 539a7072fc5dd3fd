package org.costate.results;

import static org.costate.storage.Column.Type.DOUBLE;
import static org.costate.storage.Column.Type.INT;
import static org.costate.storage.Column.Type.TEXT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.costate.space.KnotColumn;
import org.costate.space.NodalColumn;
import org.costate.space.NodalTable;
import org.costate.storage.Column.Constant;
import org.costate.storage.Column.Doubles;
import org.costate.storage.Column.Longs;
import org.costate.storage.RowGroup;
import org.jspecify.annotations.Nullable;

/**
 * Nodal values as rows (role, field, component, node, x, y, z, value, multiplier), with a row group for each component
 * of each field, and one for a whole array of scalars. The columns are the same for every case, so no name of the user's
 * becomes SQL. A case with controls in time has the column t too.
 */
final class NodalRows {
    private static final List<String> AXES = List.of("x", "y", "z");

    private final NodalTable table;
    private final int dimension;

    NodalRows(NodalTable table, int dimension) {
        this.table = table;
        this.dimension = dimension;
    }

    /** The text in the column {@code role}: the name of an extra vector, or else {@code state}, {@code control} or {@code constraint}. */
    static String role(NodalColumn column) {
        return switch (column.role()) {
            case EXTRA -> column.extra();
            case MULTIPLIER -> "state";
            default -> column.role().name().toLowerCase(Locale.ROOT);
        };
    }

    /** The states with their multipliers, the controls, and a row without a node for each of the scalars. */
    List<RowGroup> iterate(Map<String, Double> scalars) {
        List<RowGroup> groups = new ArrayList<>();
        for (NodalColumn column : table.columns()) {
            if (column.role() == NodalColumn.Role.STATE) {
                add(column, multiplierOf(column), groups);
            } else if (column.role() == NodalColumn.Role.CONTROL) {
                add(column, null, groups);
            } else if (column.role() == NodalColumn.Role.CONSTRAINT) {
                addLevels(column, groups);
            }
        }
        ScalarControl.of(scalars).forEach(control -> groups.add(scalars(control)));
        return withControlsInTime(groups, false);
    }

    List<RowGroup> extras() {
        // With scalar controls alone there is no row, but a file needs its columns.
        List<RowGroup> groups = new ArrayList<>(List.of(scalars(ScalarControl.EMPTY)));
        table.columns().stream()
                .filter(column -> column.role() == NodalColumn.Role.EXTRA)
                .forEach(column -> add(column, null, groups));
        return withControlsInTime(groups, true);
    }

    static String role(KnotColumn control) {
        return control.extra().isEmpty() ? "control" : control.extra();
    }

    private List<RowGroup> withControlsInTime(List<RowGroup> others, boolean extras) {
        if (table.inTime().isEmpty()) {
            return others;
        }
        List<RowGroup> groups =
                new ArrayList<>(others.stream().map(KnotRows::withoutTime).toList());
        table.inTime().stream()
                .filter(control -> control.extra().isEmpty() != extras)
                .forEach(control -> groups.addAll(KnotRows.of(
                        control,
                        List.of(new Constant("role", TEXT, role(control))),
                        List.of(new Constant("multiplier", DOUBLE, null)))));
        return groups;
    }

    private @Nullable NodalColumn multiplierOf(NodalColumn state) {
        return table.columns().stream()
                .filter(column -> column.role() == NodalColumn.Role.MULTIPLIER
                        && column.field().equals(state.field()))
                .findFirst()
                .orElse(null);
    }

    /** Each level in time has rows of its own. */
    private void addLevels(NodalColumn column, List<RowGroup> groups) {
        for (int level = 0; level < column.width(); level++) {
            int[] rows = rowsWithValues(column, level);
            if (rows.length > 0) {
                add(column, null, rows, level, level + 1, groups);
            }
        }
    }

    private void add(NodalColumn column, @Nullable NodalColumn multiplier, List<RowGroup> groups) {
        add(column, multiplier, rowsWithValues(column, 0), 0, column.width(), groups);
    }

    /** The components from {@code first} to before {@code end}. */
    private void add(
            NodalColumn column,
            @Nullable NodalColumn multiplier,
            int[] rows,
            int first,
            int end,
            List<RowGroup> groups) {
        long[] ids = new long[rows.length];
        for (int i = 0; i < rows.length; i++) {
            ids[i] = table.ids()[rows[i]];
        }
        List<org.costate.storage.Column> place = new ArrayList<>(List.of(new Longs("node", ids)));
        for (int axis = 0; axis < AXES.size(); axis++) {
            place.add(
                    axis < dimension
                            ? new Doubles(AXES.get(axis), pick(table.coordinates(), dimension, axis, rows))
                            : new Constant(AXES.get(axis), DOUBLE, 0.0));
        }
        for (int component = first; component < end; component++) {
            List<org.costate.storage.Column> columns = key(role(column), column.field(), component);
            columns.addAll(place);
            columns.add(new Doubles("value", pick(column.values(), column.width(), component, rows)));
            columns.add(
                    multiplier == null
                            ? new Constant("multiplier", DOUBLE, null)
                            : new Doubles("multiplier", pick(multiplier.values(), column.width(), component, rows)));
            groups.add(new RowGroup(rows.length, columns));
        }
    }

    private static RowGroup scalars(ScalarControl control) {
        List<org.costate.storage.Column> columns = new ArrayList<>(List.of(new Constant("role", TEXT, "control")));
        columns.addAll(control.columns());
        columns.add(new Constant("multiplier", DOUBLE, null));
        return new RowGroup(control.values().size(), columns);
    }

    private static List<org.costate.storage.Column> key(String role, String field, int component) {
        return new ArrayList<>(List.of(
                new Constant("role", TEXT, role),
                new Constant("field", TEXT, field),
                new Constant("component", INT, component)));
    }

    private int[] rowsWithValues(NodalColumn column, int component) {
        int[] rows = new int[table.ids().length];
        int count = 0;
        for (int row = 0; row < rows.length; row++) {
            if (!Double.isNaN(column.values()[row * column.width() + component])) {
                rows[count++] = row;
            }
        }
        return Arrays.copyOf(rows, count);
    }

    static double[] pick(double[] values, int width, int component, int[] rows) {
        double[] picked = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            picked[i] = values[rows[i] * width + component];
        }
        return picked;
    }
}
