package org.costate.sensors;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.costate.files.Location;
import org.costate.files.TextFiles;
import org.costate.model.CaseDefinition.Readings;

/** The file of an {@code [[observations]]} table. Its content tells its format, whatever its name. */
public final class SensorFile {
    private SensorFile() {}

    public static Readings read(Location table, SensorColumns columns, Consumer<String> notes) {
        SensorRows rows = new SensorRows(table, columns, notes);
        try {
            if (table.isDirectory()) {
                SensorParquet.read(parts(table), rows);
            } else if (TextFiles.signature(table).equals(SensorParquet.SIGNATURE)) {
                SensorParquet.read(List.of(table), rows);
            } else {
                SensorText.read(table, rows);
            }
        } catch (IOException e) {
            throw table.unreadable(e);
        }
        return rows.readings();
    }

    /** The data files of a directory that Spark wrote. */
    public static List<Location> parts(Location directory) {
        try {
            return directory.names().stream()
                    .filter(name -> !name.startsWith("_") && !name.startsWith("."))
                    .map(directory::child)
                    .toList();
        } catch (IOException e) {
            throw directory.unreadable(e);
        }
    }
}
