package org.costate.sweep;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.costate.files.DelimitedText;
import org.costate.files.Location;
import org.costate.files.TextFiles;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.jspecify.annotations.Nullable;

/** The points of a sweep, from the user's words. */
public final class Points {
    private static final int MOST = 100_000;

    private Points() {}

    /**
     * Every combination of a table's rows and of the values of each {@code KEY=V1,V2,...}, the last varying fastest. A
     * point that is given twice counts once.
     */
    public static List<Point> of(@Nullable Location table, List<String> varied) {
        List<Point> points = table == null ? List.of(new Point(Map.of())) : read(table);
        for (String text : varied) {
            Place place = Place.of("--vary " + text);
            List<Point> axis = axis(text, place);
            if (points.get(0).values().keySet().containsAll(axis.get(0).values().keySet())) {
                throw new InputException(place, "this key is varied twice");
            }
            if ((long) points.size() * axis.size() > MOST) {
                throw new InputException(place, "a sweep has at most " + MOST + " points");
            }
            points = points.stream()
                    .flatMap(point -> axis.stream().map(point::with))
                    .toList();
        }
        if (points.get(0).values().isEmpty()) {
            throw new InputException(Place.of("sweep"), "nothing varies: give --vary KEY=V1,V2,... or --points FILE");
        }
        return points.stream().distinct().toList();
    }

    private static List<Point> axis(String text, Place place) {
        int equals = text.indexOf('=');
        List<String> values = split(text.substring(equals + 1));
        if (equals < 1 || values.contains("")) {
            throw new InputException(place, "write KEY=V1,V2,..., as in parameters.Re=10,20,30");
        }
        String key = text.substring(0, equals).strip();
        return values.stream().map(value -> new Point(Map.of(key, value))).toList();
    }

    /** Splits at the commas that are outside brackets and quotes, so that a value may be a list or an expression. */
    private static List<String> split(String text) {
        List<String> values = new ArrayList<>();
        int depth = 0;
        int start = 0;
        boolean quoted = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"') {
                quoted = !quoted;
            } else if (!quoted && "([{".indexOf(c) >= 0) {
                depth++;
            } else if (!quoted && ")]}".indexOf(c) >= 0) {
                depth--;
            } else if (!quoted && depth == 0 && c == ',') {
                values.add(text.substring(start, i).strip());
                start = i + 1;
            }
        }
        values.add(text.substring(start).strip());
        return values;
    }

    private static List<Point> read(Location file) {
        try (BufferedReader reader = TextFiles.open(file)) {
            String text = reader.lines().collect(Collectors.joining("\n"));
            String header = text.strip().lines().findFirst().orElse("");
            char separator = header.contains("\t") ? '\t' : header.contains(";") ? ';' : ',';
            return rows(new DelimitedText(new StringReader(text), file.toString(), separator), file.toString());
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    private static List<Point> rows(DelimitedText table, String file) throws IOException {
        List<String> keys = List.of();
        List<Point> points = new ArrayList<>();
        while (table.hasNext()) {
            List<String> cells = table.next();
            Place place = Place.of(file, table.line());
            if (cells.stream().allMatch(String::isEmpty)) {
                continue;
            }
            if (!keys.isEmpty()) {
                points.add(row(keys, cells, place));
            } else if (cells.contains("") || cells.stream().distinct().count() < cells.size()) {
                throw new InputException(place, "the header must name a different key of the case in each column");
            } else {
                keys = cells;
            }
        }
        if (points.isEmpty() || points.size() > MOST) {
            throw new InputException(
                    Place.of(file),
                    "a table of points has a header of keys, such as parameters.Re, and 1 to " + MOST + " rows");
        }
        return points;
    }

    private static Point row(List<String> keys, List<String> cells, Place place) {
        if (cells.size() != keys.size() || cells.contains("")) {
            throw new InputException(place, "this row must have a value for each of " + String.join(", ", keys));
        }
        Map<String, String> values = new LinkedHashMap<>();
        for (int i = 0; i < keys.size(); i++) {
            // A decimal comma.
            values.put(keys.get(i), cells.get(i).replaceFirst("^([+-]?\\d+),(\\d+([eE][+-]?\\d+)?)$", "$1.$2"));
        }
        return new Point(values);
    }
}
