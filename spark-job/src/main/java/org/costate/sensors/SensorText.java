package org.costate.sensors;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.List;
import org.costate.files.DelimitedText;
import org.costate.files.Location;
import org.costate.files.TextFiles;
import org.costate.input.InputException;
import org.jspecify.annotations.Nullable;

/** Reads a sensor table from delimited text. The header row tells the separator. */
final class SensorText {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|', ' ');
    private static final int LAST_HEADER_LINE = 200;

    private SensorText() {}

    private record Header(List<String> names, int line, char separator, int known) {}

    static void read(Location file, SensorRows rows) throws IOException {
        Header header = header(file, rows);
        List<String> names = rows.columns().names();
        int[] positions = rows.header(header.names(), header.line());
        int needed = Arrays.stream(positions).max().orElseThrow() + 1;
        CellNumbers numbers = new CellNumbers(file.toString(), header.separator());
        double[] row = new double[positions.length];
        boolean first = true;
        try (Reader reader = TextFiles.open(file)) {
            DelimitedText text = new DelimitedText(reader, file.toString(), header.separator());
            while (text.hasNext()) {
                List<String> cells = text.next();
                int line = text.line();
                if (line <= header.line() || width(cells) == 0 || isComment(cells, positions, needed)) {
                    continue;
                }
                requireWidth(cells, header, needed, line, rows);
                if (first && holdsUnits(cells, positions)) {
                    rows.note("line " + line + " holds no numbers and is taken as part of the header");
                    continue;
                }
                first = false;
                for (int i = 0; i < row.length; i++) {
                    row[i] = numbers.read(cell(cells, positions[i]), names.get(i), line);
                }
                rows.add(row, line);
            }
        }
        numbers.requireCertainMark();
    }

    /** The first row that names the most columns, under whichever separator. */
    private static Header header(Location file, SensorRows rows) throws IOException {
        List<String> names = rows.columns().names();
        Header best = null;
        InputException fault = null;
        for (char separator : SEPARATORS) {
            try (Reader reader = TextFiles.open(file)) {
                DelimitedText text = new DelimitedText(reader, file.toString(), separator);
                while (text.hasNext() && text.line() < LAST_HEADER_LINE) {
                    best = better(best, text.next(), text.line(), separator, rows.columns());
                    if (best != null && best.known() == names.size()) {
                        return best;
                    }
                }
            } catch (InputException e) {
                // Under the wrong separator, quotes need not pair up.
                fault = fault == null ? e : fault;
            }
        }
        if (best != null) {
            return best;
        }
        throw fault != null ? fault : rows.error(1, "the table needs a header row: " + String.join(",", names));
    }

    private static @Nullable Header better(
            @Nullable Header best, List<String> cells, int line, char separator, SensorColumns columns) {
        int known = columns.countIn(cells);
        if (known <= (best == null ? 0 : best.known())) {
            return best;
        }
        // Split at blanks, a comment mark and a unit are cells of their own, above no column.
        List<String> names = separator == ' '
                ? cells.stream()
                        .filter(cell -> !cell.matches("[#%]|[(\\[].*[)\\]]"))
                        .toList()
                : cells;
        return new Header(names, line, separator, known);
    }

    private static void requireWidth(List<String> cells, Header header, int needed, int line, SensorRows rows) {
        // Between blanks an empty cell leaves no trace, and the cells after it would be read as other columns.
        boolean shifted =
                header.separator() == ' ' && cells.size() < header.names().size() && cells.size() >= needed;
        if (shifted || width(cells) > header.names().size()) {
            throw rows.error(
                    line,
                    "this row has " + width(cells) + " cells, but the header has "
                            + header.names().size()
                            + (header.separator() == ','
                                    ? ". With decimal commas, separate the cells by semicolons"
                                    : ""));
        }
    }

    /** A sensor may be called #12 in a first column of names, and #N/A is a missing number. */
    private static boolean isComment(List<String> cells, int[] positions, int needed) {
        String start = cells.get(0);
        return start.startsWith("#")
                && !CellNumbers.isMissing(start)
                && (cells.size() < needed || Arrays.stream(positions).anyMatch(position -> position == 0));
    }

    private static boolean holdsUnits(List<String> cells, int[] positions) {
        List<String> read =
                Arrays.stream(positions).mapToObj(i -> cell(cells, i)).toList();
        return read.stream().noneMatch(cell -> cell.matches("[+\\u2212-]?[.,]?\\p{Nd}.*"))
                && !read.stream().allMatch(CellNumbers::isMissing);
    }

    /** The number of cells, without empty ones at the end. */
    private static int width(List<String> cells) {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    private static String cell(List<String> cells, int position) {
        return position < cells.size() ? cells.get(position) : "";
    }
}
