package org.costate.results;

import static org.costate.storage.Column.Type.DOUBLE;
import static org.costate.storage.Column.Type.INT;
import static org.costate.storage.Column.Type.TEXT;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.costate.storage.Column;
import org.costate.storage.Folder;
import org.costate.storage.ParquetOutput;
import org.costate.storage.RowGroup;
import org.jspecify.annotations.Nullable;

/** The table {@code history/}. It is one file, made from the checkpoints, so it can be replaced at any time. */
final class HistoryTable {
    private final List<HistoryRow> rows;

    HistoryTable(List<HistoryRow> rows) {
        this.rows = rows;
    }

    void writeTo(Folder history) {
        List<Column> columns = new ArrayList<>(List.of(
                column("iteration", INT, HistoryRow::iteration),
                column("objective", DOUBLE, row -> row.step().objective()),
                column("state_residual", DOUBLE, row -> row.step().stateResidual()),
                column("adjoint_residual", DOUBLE, row -> row.step().adjointResidual()),
                column("control_residual", DOUBLE, row -> row.step().controlResidual()),
                column("step_length", DOUBLE, row -> row.step().stepLength()),
                column("krylov_iterations", INT, row -> row.step().krylovIterations()),
                column("inner_iterations", INT, row -> row.step().innerIterations()),
                column("safeguard", TEXT, row -> row.step().safeguard()),
                column("parameter", DOUBLE, row -> row.stage().parameter()),
                column("refine", INT, row -> row.stage().refine()),
                column("partitions", INT, HistoryRow::partitions),
                column("seconds", DOUBLE, HistoryRow::seconds),
                column("elapsed", DOUBLE, HistoryRow::elapsed)));
        if (rows.stream().anyMatch(row -> row.cellQuality() != null)) {
            columns.add(column("cell_quality", DOUBLE, HistoryRow::cellQuality));
        }
        ParquetOutput.write(history, "history.parquet", List.of(new RowGroup(rows.size(), columns)));
    }

    private Column column(String name, Column.Type type, Function<HistoryRow, @Nullable Object> value) {
        return new Column.Boxed(name, type, rows.stream().map(value).toList());
    }
}
