package org.costate.abaqus;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.meshfile.Lines;

/**
 * A keyword line. Abaqus ignores case, and blanks outside quotes.
 *
 * @param name in upper case, without the star and without blanks
 * @param parameters by their names in upper case; one without a value has the empty string
 */
record Keyword(String name, Map<String, String> parameters, Place place) {
    static Keyword parse(String line, Place place) {
        List<String> fields = fields(line.substring(1));
        Map<String, String> parameters = new HashMap<>();
        for (String field : fields.stream().skip(1).toList()) {
            String[] sides = field.split("=", 2);
            parameters.put(key(sides[0]), sides.length == 1 ? "" : sides[1].strip());
        }
        return new Keyword(fields.isEmpty() ? "" : key(fields.get(0)), parameters, place);
    }

    /** What stands between the commas of a line, without the empty fields at its end. */
    static List<String> fields(String line) {
        List<String> fields = new ArrayList<>();
        boolean quoted = false;
        for (int start = 0, at = 0; at <= line.length(); at++) {
            if (at == line.length() || (line.charAt(at) == ',' && !quoted)) {
                fields.add(line.substring(start, at).strip());
                start = at + 1;
            } else {
                quoted ^= line.charAt(at) == '"';
            }
        }
        while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) {
            fields.remove(fields.size() - 1);
        }
        return fields;
    }

    /** The form in which two names are compared. */
    static String key(String name) {
        return name.replace(" ", "").replace("\t", "").replace("\"", "").toUpperCase(Locale.ROOT);
    }

    boolean has(String parameter) {
        return parameters.containsKey(parameter);
    }

    /** A parameter that must be there. */
    String get(String parameter) {
        if (!has(parameter)) {
            throw error("*" + name + " needs " + parameter + "=");
        }
        return Lines.name(parameters.getOrDefault(parameter, ""), place);
    }

    InputException error(String reason) {
        return new InputException(place, reason);
    }
}
