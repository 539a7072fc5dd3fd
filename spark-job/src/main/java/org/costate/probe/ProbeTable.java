package org.costate.probe;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.StringEscapeUtils;
import org.costate.storage.Column;
import org.costate.storage.Folder;
import org.costate.storage.ParquetOutput;
import org.costate.storage.RowGroup;
import org.jspecify.annotations.Nullable;

/** Columns of samples. One that has no value is empty in CSV, and null elsewhere. */
public final class ProbeTable {
    private final int rows;
    private final List<String> names = new ArrayList<>();
    private final List<IntToDoubleFunction> columns = new ArrayList<>();

    ProbeTable(int rows) {
        this.rows = rows;
    }

    /** SQL ignores case, so a field T beside the time t becomes T_. */
    void add(String name, IntToDoubleFunction values) {
        if (names.stream().anyMatch(name::equalsIgnoreCase)) {
            add(name + "_", values);
        } else {
            names.add(name);
            columns.add(values);
        }
    }

    public int rows() {
        return rows;
    }

    public List<String> names() {
        return List.copyOf(names);
    }

    public List<@Nullable Double> row(int row) {
        return columns.stream()
                .<@Nullable Double>map(column -> known(column.applyAsDouble(row)))
                .toList();
    }

    public void writeCsv(Writer out) throws IOException {
        out.write(names.stream().map(StringEscapeUtils::escapeCsv).collect(Collectors.joining(",", "", "\n")));
        for (int row = 0; row < rows; row++) {
            out.write(row(row).stream()
                    .map(value -> Objects.toString(value, ""))
                    .collect(Collectors.joining(",", "", "\n")));
        }
        out.flush();
    }

    public void writeParquet(Folder folder, String name) {
        List<Column> boxed = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            List<@Nullable Double> values = new ArrayList<>();
            IntStream.range(0, rows).mapToDouble(columns.get(i)).forEach(value -> values.add(known(value)));
            boxed.add(new Column.Boxed(names.get(i), Column.Type.DOUBLE, values));
        }
        ParquetOutput.write(folder, name, List.of(new RowGroup(rows, boxed)));
    }

    private static @Nullable Double known(double value) {
        return Double.isNaN(value) ? null : value;
    }
}
