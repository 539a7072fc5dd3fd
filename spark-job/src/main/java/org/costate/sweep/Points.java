package org.costate.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.jspecify.annotations.Nullable;

/** The points of a sweep, from the user's words. */
public final class Points {
    static final int MOST = 100_000;

    private Points() {}

    public static List<Point> of(@Nullable Location table, List<String> varied) {
        return of(table, null, varied, note -> {});
    }

    /**
     * Every combination of a table's rows, a design's points and the values of each {@code KEY=V1,V2,...}, the last
     * varying fastest. A point that is given twice counts once.
     */
    public static List<Point> of(
            @Nullable Location table, @Nullable Design design, List<String> varied, Consumer<String> notes) {
        List<Point> points = table == null ? List.of(new Point(Map.of())) : PointTable.read(table, notes);
        if (design != null) {
            points = combine(points, design.points(), Place.of("--range"));
        }
        for (String text : varied) {
            Place place = Place.of("--vary " + text);
            points = combine(points, axis(text, place), place);
        }
        if (points.get(0).values().isEmpty()) {
            throw new InputException(
                    Place.of("sweep"),
                    "nothing varies: give --vary KEY=V1,V2,..., --range KEY=LOW:HIGH or --points FILE");
        }
        return points.stream().distinct().toList();
    }

    /** Each of some points with each of some others, which all have the same further keys. */
    public static List<Point> combine(List<Point> points, List<Point> axis, Place place) {
        Set<String> keys = axis.isEmpty() ? Set.of() : axis.get(0).values().keySet();
        if (keys.isEmpty()
                || axis.stream().anyMatch(point -> !point.values().keySet().equals(keys))) {
            throw new InputException(
                    place, "there must be a point at least, and all must have values of the same keys");
        }
        if (!Collections.disjoint(points.get(0).values().keySet(), keys)) {
            throw new InputException(place, "this key is varied twice");
        }
        if ((long) points.size() * axis.size() > MOST) {
            throw new InputException(place, "a sweep has at most " + MOST + " points");
        }
        return points.stream()
                .flatMap(point -> axis.stream().map(point::with))
                .distinct()
                .toList();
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
}
