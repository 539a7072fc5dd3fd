package org.costate.table;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.costate.input.InputException;
import org.costate.input.Names;
import org.costate.input.Place;

/** Finds columns by name, whatever their letter case and their units. */
public final class ColumnNames {
    /** The comment mark that NumPy puts before a header, and a unit in brackets after a name. */
    private static final Pattern DECORATION = Pattern.compile("^[#%]\\s*|\\s*[(\\[][^()\\[\\]]*[)\\]]$");

    private ColumnNames() {}

    /** The exact spelling wins, since {@code t} and {@code T} may be time and temperature. */
    public static List<Integer> matches(List<String> header, String name) {
        List<String> bare = header.stream().map(ColumnNames::bare).toList();
        List<String> spelled = !bare.contains(name) && header.contains(name) ? header : bare;
        return IntStream.range(0, bare.size())
                .filter(i -> spelled.contains(name)
                        ? spelled.get(i).equals(name)
                        : spelled.get(i).equalsIgnoreCase(name))
                .boxed()
                .toList();
    }

    /** How many of some names a row holds, to tell a header from a title. */
    public static int count(List<String> row, List<String> names) {
        return (int)
                names.stream().filter(name -> !matches(row, name).isEmpty()).count();
    }

    /** The position of each of the needed names, which the header must have once each. */
    public static int[] locate(List<String> header, List<String> needed, Place place) {
        return needed.stream()
                .mapToInt(name -> {
                    List<Integer> found = matches(header, name);
                    if (found.isEmpty()) {
                        throw new InputException(place, missing(header, name, needed));
                    }
                    return only(found, name, place);
                })
                .toArray();
    }

    /** The one match of a name, or -1 if there is none. */
    public static int only(List<Integer> found, String name, Place place) {
        if (found.size() > 1) {
            throw new InputException(
                    place, found.size() + " columns are called " + name + ". Rename or remove the others");
        }
        return found.isEmpty() ? -1 : found.get(0);
    }

    /** A name without its decoration. */
    public static String bare(String cell) {
        return DECORATION
                .matcher(Normalizer.normalize(cell, Normalizer.Form.NFKC).strip())
                .replaceAll("");
    }

    private static String missing(List<String> header, String name, List<String> needed) {
        List<String> spare = header.stream()
                .filter(cell -> count(List.of(cell), needed) == 0 && !bare(cell).matches("[xyzt]"))
                .toList();
        return "there is no column \"" + name + "\""
                + Names.nearest(name, spare)
                        .map(near -> "; is it \"" + near + "\"?")
                        .orElse(".")
                + " This case needs " + String.join(", ", needed) + ", and the table has " + String.join(", ", header);
    }
}
