package org.costate.sensors;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.costate.input.InputException;
import org.costate.input.Names;
import org.costate.input.Place;

/** The columns that a case needs of a sensor table: the coordinates, then {@code t} if it has time, then the value. */
public record SensorColumns(int dimension, boolean timed) {
    private static final List<String> AXES = List.of("x", "y", "z");
    /** The comment mark that NumPy puts before a header, and a unit in brackets after a name. */
    private static final Pattern DECORATION = Pattern.compile("^[#%]\\s*|\\s*[(\\[][^()\\[\\]]*[)\\]]$");

    List<String> names() {
        List<String> names = new ArrayList<>(AXES.subList(0, dimension));
        if (timed) {
            names.add("t");
        }
        names.add("value");
        return names;
    }

    /** How many of the needed names a row holds, to tell a header from a title. */
    int countIn(List<String> row) {
        return (int)
                names().stream().filter(name -> !matches(row, name).isEmpty()).count();
    }

    /** The position of each needed column in a header. */
    int[] locate(List<String> header, Place place) {
        List<String> names = names();
        int[] positions = new int[names.size()];
        for (int i = 0; i < positions.length; i++) {
            List<Integer> found = matches(header, names.get(i));
            if (found.size() > 1) {
                throw new InputException(
                        place, found.size() + " columns are called " + names.get(i) + ". Rename or remove the others");
            }
            if (found.isEmpty()) {
                List<String> spare = header.stream()
                        .filter(cell -> countIn(List.of(cell)) == 0)
                        .toList();
                throw new InputException(
                        place,
                        "there is no column \"" + names.get(i) + "\""
                                + Names.nearest(names.get(i), spare)
                                        .map(near -> "; is it \"" + near + "\"?")
                                        .orElse(".")
                                + " This case needs " + String.join(", ", names) + ", and the table has "
                                + String.join(", ", header));
            }
            positions[i] = found.get(0);
        }
        return positions;
    }

    /** Columns that would mean something to another case, so that ignoring them deserves a word. */
    List<String> ignoredIn(List<String> header) {
        return new SensorColumns(AXES.size(), true)
                .names().stream()
                        .filter(name -> !names().contains(name)
                                && !matches(header, name).isEmpty())
                        .toList();
    }

    /** The exact spelling wins, since {@code t} and {@code T} may be time and temperature. */
    private static List<Integer> matches(List<String> header, String name) {
        List<String> bare = header.stream().map(SensorColumns::bare).toList();
        return IntStream.range(0, bare.size())
                .filter(i -> bare.contains(name)
                        ? bare.get(i).equals(name)
                        : bare.get(i).equalsIgnoreCase(name))
                .boxed()
                .toList();
    }

    private static String bare(String cell) {
        return DECORATION
                .matcher(Normalizer.normalize(cell, Normalizer.Form.NFKC).strip())
                .replaceAll("");
    }
}
