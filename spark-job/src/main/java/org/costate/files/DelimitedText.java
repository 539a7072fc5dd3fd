package org.costate.files;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.costate.input.InputException;
import org.costate.input.Place;

/**
 * Splits text into rows of trimmed cells, with the quoting of RFC 4180. Spark's CSV parser is not used because it takes
 * a quote that is never closed for one long cell, and so loses the rows below in silence.
 */
public final class DelimitedText {
    public static final int LONGEST_ROW = 100_000;
    private static final int END = -1;

    private final Reader reader;
    private final String file;
    private final char separator;
    private final char[] buffer = new char[1 << 14];
    private int position;
    private int limit;
    private int line = 1;
    private int rowLine;
    private int rowLength;

    /** A space as the separator stands for any run of blanks. */
    public DelimitedText(Reader reader, String file, char separator) {
        this.reader = reader;
        this.file = file;
        this.separator = separator;
    }

    public boolean hasNext() throws IOException {
        return peek() != END;
    }

    /** The line on which the last row began. */
    public int line() {
        return rowLine;
    }

    public List<String> next() throws IOException {
        rowLine = line;
        rowLength = 0;
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        while (true) {
            int c = read();
            boolean last = c == END || c == '\n';
            if (last || c == separator || (separator == ' ' && c == '\t')) {
                if (separator != ' ' || !cell.isEmpty()) {
                    cells.add(cell.toString().strip());
                }
                if (last) {
                    return cells;
                }
                cell.setLength(0);
            } else if (c == '"' && cell.isEmpty()) {
                readQuoted(cell);
            } else if (c != ' ' || !cell.isEmpty()) {
                cell.append((char) c);
            }
        }
    }

    private void readQuoted(StringBuilder cell) throws IOException {
        for (int c = read(); c != '"' || peek() == '"'; c = read()) {
            if (c == END) {
                throw new InputException(Place.of(file, rowLine), "a quote in this row is never closed");
            }
            cell.append((char) (c == '"' ? read() : c));
        }
        if (cell.isEmpty()) {
            cell.append(' ');
        }
    }

    /** The next character, with every kind of line end as one newline. */
    private int read() throws IOException {
        if (++rowLength > LONGEST_ROW) {
            throw new InputException(
                    Place.of(file, rowLine),
                    "a row holds at most " + LONGEST_ROW + " characters. Is a quote left open?");
        }
        int c = peek();
        position += c == END ? 0 : 1;
        if (c == '\r' && peek() == '\n') {
            position++;
        }
        if (c == '\r' || c == '\n') {
            line++;
            return '\n';
        }
        return c;
    }

    private int peek() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, reader.read(buffer));
        }
        return position == limit ? END : buffer[position];
    }
}
