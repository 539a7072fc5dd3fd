package org.costate.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.costate.input.Place;

/** Counts the rows of a table, and those that are skipped for a missing value. */
public final class MissingRows {
    private static final int MOST_NAMED = 5;

    private final Location file;
    private final List<String> firstSkipped = new ArrayList<>();
    private int rows;
    private int skipped;

    public MissingRows(Location file) {
        this.file = file;
    }

    /**
     * Counts a row, and tells whether it has all its values. One that has must have all its other numbers too.
     *
     * @param names those of the row's columns, of which the values are those from {@code from} to before {@code to}
     */
    public boolean admits(double[] row, int line, List<String> names, int from, int to) {
        rows++;
        for (int i = from; i < to; i++) {
            if (Double.isNaN(row[i])) {
                if (skipped++ < MOST_NAMED) {
                    firstSkipped.add(Integer.toString(line));
                }
                return false;
            }
        }
        for (int i = 0; i < row.length; i++) {
            if (!Double.isFinite(row[i])) {
                throw new InputException(
                        Place.of(file.toString(), line),
                        names.get(i) + (Double.isNaN(row[i]) ? " is missing" : " is infinite"));
            }
        }
        return true;
    }

    public int rows() {
        return rows;
    }

    /** Call after the last row. */
    public void report(Consumer<String> notes) {
        if (rows == skipped) {
            throw file.error(rows == 0 ? "the table has no rows" : "none of the " + rows + " rows has a value");
        }
        if (skipped > 0) {
            notes.accept(file + ": skipped " + skipped + " of " + rows + " rows for a missing reading (at "
                    + String.join(", ", firstSkipped) + (skipped > MOST_NAMED ? ", ...)" : ")"));
        }
    }
}
