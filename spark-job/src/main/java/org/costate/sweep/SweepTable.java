package org.costate.sweep;

import static org.costate.storage.Column.Type.DOUBLE;
import static org.costate.storage.Column.Type.INT;
import static org.costate.storage.Column.Type.LONG;
import static org.costate.storage.Column.Type.TEXT;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.costate.storage.Column;
import org.costate.storage.RowGroup;
import org.costate.sweep.SweepSummary.Row;
import org.jspecify.annotations.Nullable;

/** A sweep as a table with a row for each point. Its columns' names are plain words that differ even to SQL. */
final class SweepTable {
    private final SweepSummary sweep;
    private final Set<String> taken = new HashSet<>();

    SweepTable(SweepSummary sweep) {
        this.sweep = sweep;
    }

    RowGroup rows() {
        List<Column> first = List.of(
                column("status", TEXT, row -> row.status().toString()),
                column("objective", DOUBLE, row -> known(row.objective())));
        List<Column> last = List.of(
                column("newton_iterations", INT, Row::newtonIterations),
                column("krylov_iterations", LONG, Row::krylovIterations),
                column("seconds", DOUBLE, Row::seconds),
                column("message", TEXT, Row::message),
                column("directory", TEXT, Row::directory));
        List<Column> columns = new ArrayList<>();
        sweep.keys().forEach(key -> columns.add(varied(key)));
        columns.addAll(first);
        columns.addAll(numbers(Row::outputs));
        columns.addAll(numbers(Row::scalars));
        columns.addAll(last);
        return new RowGroup(sweep.points().size(), columns);
    }

    private Column varied(String key) {
        String name = key.replaceFirst("^parameters\\.", "");
        Function<Row, String> text = row -> row.values().getOrDefault(key, "");
        // A value that was refused says nothing about the kind of its column.
        boolean numeric =
                sweep.points().stream().allMatch(row -> row.refused() || !Double.isNaN(Point.number(text.apply(row))));
        return numeric
                ? column(name, DOUBLE, row -> known(Point.number(text.apply(row))))
                : column(name, TEXT, text::apply);
    }

    private List<Column> numbers(Function<Row, Map<String, Double>> table) {
        return sweep.points().stream()
                .flatMap(row -> table.apply(row).keySet().stream())
                .distinct()
                .map(name -> column(name, DOUBLE, row -> known(table.apply(row).getOrDefault(name, Double.NaN))))
                .toList();
    }

    private static @Nullable Double known(double value) {
        return Double.isNaN(value) ? null : value;
    }

    private Column column(String wanted, Column.Type type, Function<Row, @Nullable Object> value) {
        String word = wanted.replaceAll("[^\\p{L}\\p{N}_]+", "_");
        String name = word;
        for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
            name = word + "_" + n;
        }
        return new Column.Boxed(name, type, sweep.points().stream().map(value).toList());
    }
}
