package org.costate.table;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.costate.files.Location;
import org.costate.files.TextFiles;

/** A table in a file, or in a directory of Parquet files. Its content tells its format, whatever its name. */
public final class TableFile {
    /** The most rows that are held in memory. */
    public static final int MOST_ROWS = 10_000_000;

    private TableFile() {}

    public static boolean isParquet(Location table) throws IOException {
        return table.isDirectory() || TextFiles.signature(table).equals(ParquetTable.SIGNATURE);
    }

    /** Holds no more than a row of text, or a row group of Parquet, at a time. */
    public static void read(Location table, TableRows rows, Consumer<String> notes) {
        try {
            if (isParquet(table)) {
                ParquetTable.read(table, table.isDirectory() ? table.parts() : List.of(table), rows);
            } else {
                TextTable.read(table, rows, notes);
            }
        } catch (IOException e) {
            throw table.unreadable(e);
        }
    }
}
