package org.costate.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Words for a name that does not exist. */
public final class Names {
    private static final int LONGEST_COMPARED = 64;
    private static final int SHORTEST_STEM = 3;
    private static final int MOST_LISTED = 40;

    private Names() {}

    /** For example {@code unknown boundary "inlt"; did you mean "inlet"? There are: inlet, outlet}. */
    public static String unknown(String kind, String name, Collection<String> valid) {
        String listed = String.join(", ", valid.stream().limit(MOST_LISTED).toList())
                + (valid.size() > MOST_LISTED ? ", ..." : "");
        return "unknown " + kind + " \"" + name + "\""
                + nearest(name, valid)
                        .map(near -> "; did you mean \"" + near + "\"?")
                        .orElse(".")
                + (valid.isEmpty() ? " There are none" : " There are: " + listed);
    }

    /** The valid name that takes the fewest edits, unless more than half would have to change; or else one that holds it. */
    public static Optional<String> nearest(String name, Collection<String> valid) {
        return valid.stream()
                .min(Comparator.comparingInt(other -> edits(name, other)))
                .filter(other -> edits(name, other) <= (Math.max(name.length(), other.length()) + 1) / 2)
                .or(() -> valid.stream()
                        .filter(other -> name.length() >= SHORTEST_STEM
                                && comparable(other).contains(comparable(name)))
                        .findFirst());
    }

    /** The Damerau-Levenshtein distance, blind to letter case. */
    private static int edits(String first, String second) {
        String a = comparable(first);
        String b = comparable(second);
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replaced = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replaced, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }

    private static String comparable(String name) {
        return name.substring(0, Math.min(name.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
    }
}
