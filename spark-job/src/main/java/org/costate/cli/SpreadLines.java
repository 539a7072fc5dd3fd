package org.costate.cli;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.costate.results.Spread;
import org.costate.results.Spread.Interval;

/** The console's table of standard deviations, intervals and correlations. */
final class SpreadLines {
    private static final int MOST_ROWS = 24;
    private static final int MOST_PAIRS = 10;

    private record Pair(String first, String second, double correlation) {}

    private SpreadLines() {}

    static List<String> of(Spread spread) {
        List<String> lines = new ArrayList<>();
        if (spread.scalars().isEmpty() && spread.outputs().isEmpty()) {
            return lines;
        }
        lines.add(String.format(Locale.ROOT, "%-18s %-12s %s", "Uncertainty", "sd", "95% interval"));
        for (Map<String, Interval> intervals : List.of(spread.scalars(), spread.outputs())) {
            intervals.entrySet().stream()
                    .limit(MOST_ROWS)
                    .forEach(entry -> lines.add(row(entry.getKey(), entry.getValue())));
            if (intervals.size() > MOST_ROWS) {
                lines.add("  and " + (intervals.size() - MOST_ROWS) + " more (summary.json has all)");
            }
        }
        List<Pair> pairs = pairs(spread.correlations());
        if (!pairs.isEmpty()) {
            lines.add(pairs.size() > MOST_PAIRS ? "Strongest correlations (summary.json has all)" : "Correlations");
        }
        pairs.stream()
                .limit(MOST_PAIRS)
                .forEach(pair -> lines.add(String.format(
                        Locale.ROOT, "  %-16s %+.4f", pair.first() + ", " + pair.second(), pair.correlation())));
        return lines;
    }

    private static String row(String name, Interval interval) {
        double sd = interval.sd();
        if (!Double.isFinite(interval.lower() + interval.upper())) {
            return String.format(Locale.ROOT, "  %-16s not determined", name);
        }
        return String.format(
                Locale.ROOT,
                "  %-16s %-12s %s",
                name,
                rounded(sd, sd),
                rounded(interval.lower(), sd) + " to " + rounded(interval.upper(), sd));
    }

    /** To the place of the deviation's third digit. */
    private static String rounded(double value, double sd) {
        return Words.number(
                sd == 0
                        ? value
                        : BigDecimal.valueOf(value)
                                .setScale(2 - (int) Math.floor(Math.log10(sd)), RoundingMode.HALF_EVEN)
                                .doubleValue());
    }

    /** Each once, the strongest first. */
    private static List<Pair> pairs(Map<String, Map<String, Double>> correlations) {
        List<Pair> pairs = new ArrayList<>();
        List<String> earlier = new ArrayList<>();
        correlations.forEach((name, row) -> {
            earlier.forEach(other -> pairs.add(new Pair(other, name, row.getOrDefault(other, Double.NaN))));
            earlier.add(name);
        });
        pairs.removeIf(pair -> Double.isNaN(pair.correlation()));
        pairs.sort(Comparator.comparingDouble(pair -> -Math.abs(pair.correlation())));
        return pairs;
    }
}
