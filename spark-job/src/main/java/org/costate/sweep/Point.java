package org.costate.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;

/** A value for each varied key of the case, as text for {@code --set}. */
public record Point(Map<String, String> values) {
    private static final int LONGEST_NAME = 60;

    public Point {
        values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    }

    List<String> overrides() {
        return values.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue())
                .toList();
    }

    /** Its path below the sweep's directory. It depends on the values alone, so a sweep can be extended. */
    String directory() {
        Map<String, String> sorted = new TreeMap<>(values);
        String readable = sorted.entrySet().stream()
                .map(entry -> lastWord(entry.getKey()) + "-" + entry.getValue())
                .collect(Collectors.joining("_"))
                .replaceAll("[^A-Za-z0-9._-]+", "-")
                .replaceFirst("^[._-]+", "");
        String digest = UUID.nameUUIDFromBytes(sorted.toString().getBytes(UTF_8))
                .toString()
                .substring(0, 8);
        return SweepDirectory.POINTS + "/" + readable.substring(0, Math.min(readable.length(), LONGEST_NAME)) + "_"
                + digest;
    }

    Point with(Point other) {
        Map<String, String> both = new LinkedHashMap<>(values);
        both.putAll(other.values);
        return new Point(both);
    }

    /** A value as a number, or NaN if it is something else. */
    static double number(String value) {
        return value.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?") ? Double.parseDouble(value) : Double.NaN;
    }

    /** A number as a case file has it. A whole one has no point, so that it may be a count. */
    static String text(BigDecimal number) {
        BigDecimal bare = number.stripTrailingZeros();
        return Math.abs(bare.scale()) < 15 ? bare.toPlainString() : bare.toString();
    }

    private static String lastWord(String key) {
        return key.substring(key.lastIndexOf('.') + 1);
    }

    @Override
    public String toString() {
        return String.join(" ", overrides());
    }
}
