package org.costate.casefile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.casefile.FormatRule.Items;
import org.costate.casefile.FormatRule.Named;
import org.costate.casefile.FormatRule.Plain;
import org.costate.casefile.FormatRule.Table;
import org.costate.casefile.FormatRule.Word;
import org.costate.input.InputException;
import org.costate.input.Names;
import org.costate.input.Place;
import org.jspecify.annotations.Nullable;
import org.tomlj.MutableTomlArray;
import org.tomlj.MutableTomlTable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/**
 * Applies one {@code --set KEY=VALUE}. The key's rule says how to read the value, so text needs no quotes: {@code [0, 0]}
 * is an expression for a Dirichlet value and a list for {@code mesh.box.size}.
 */
final class Overrides {
    private static final Pattern STEP = Pattern.compile("\\G(?:\\[(\\d+)]|(?:^|\\.)(?:\"([^\"]+)\"|([^.\\[\\]\"]+)))");

    private final Place place;
    private final List<String> steps;
    private final String text;

    private Overrides(String key, String text) {
        this.place = Place.of("--set " + key);
        this.steps = steps(key);
        this.text = text;
    }

    static void apply(String override, MutableTomlTable root) {
        int equals = override.indexOf('=');
        if (equals < 0) {
            throw new InputException(Place.of("--set " + override), "write KEY=VALUE, as in parameters.Re=30");
        }
        new Overrides(
                        override.substring(0, equals).strip(),
                        override.substring(equals + 1).strip())
                .changed(root, CaseFormat.CASE, 0);
    }

    /** The value at this depth after the override, or null if it is removed. Containers are changed in place. */
    private @Nullable Object changed(@Nullable Object old, FormatRule rule, int depth) {
        if (depth == steps.size()) {
            return text.isEmpty() ? null : value(rule);
        }
        if (rule instanceof Items items) {
            return inArray(old instanceof MutableTomlArray array ? array : MutableTomlArray.create(), items, depth);
        }
        MutableTomlTable table = old instanceof MutableTomlTable existing ? existing : MutableTomlTable.create();
        List<String> key = List.of(steps.get(depth));
        Object before = table.get(key);
        Object after = changed(before, ruleOfEntry(table, rule, depth), depth + 1);
        if (after == null) {
            table.remove(key);
        } else if (before == null || depth + 1 == steps.size() || !after.equals(before)) {
            table.set(key, after);
        }
        if (depth == 1 && steps.get(0).equals("mesh") && after != null) {
            chooseMesh(table, key.get(0));
        }
        return old == null && table.isEmpty() ? null : table;
    }

    /** A file replaces a box, and a box a file. */
    private static void chooseMesh(MutableTomlTable mesh, String chosen) {
        if (chosen.equals("file") || chosen.equals("box")) {
            mesh.remove(chosen.equals("file") ? "box" : "file");
        }
    }

    private Object inArray(MutableTomlArray array, Items rule, int depth) {
        String step = steps.get(depth);
        int index = step.matches("\\d{1,9}") ? Integer.parseInt(step) : -1;
        if (index < 0 || index > array.size()) {
            String list = path(depth);
            throw error(list + " is a list of " + array.size() + ". Choose an item by its number from 0, as in " + list
                    + "[0]; " + list + "[" + array.size() + "] adds one");
        }
        Object before = index < array.size() ? array.get(index) : null;
        Object after = changed(before, rule.item(), depth + 1);
        if (before == null) {
            return after == null ? array : array.add(after);
        } else if (after == null) {
            array.remove(index);
        } else if (depth + 1 == steps.size() || !after.equals(before)) {
            array.set(index, after);
        }
        return array;
    }

    private FormatRule ruleOfEntry(TomlTable table, FormatRule rule, int depth) {
        String name = steps.get(depth);
        if (rule instanceof Table fixed) {
            String kind = depth == 0 ? "table or key" : path(depth) + " key";
            return fixed.key(name)
                    .orElseThrow(() -> error(Names.unknown(kind, name, fixed.names())))
                    .rule();
        }
        if (!(rule instanceof Named named)) {
            throw error(path(depth) + " is one value: it has no \"" + name + "\" inside");
        }
        // Nothing would use a new parameter or definition, so a misspelt one would change nothing, in silence.
        boolean mayBeNew =
                depth + 1 == steps.size() && !List.of("parameters", "define").contains(steps.get(0));
        if (!mayBeNew && !table.keySet().contains(name)) {
            throw error(Names.unknown("name in [" + path(depth) + "]", name, table.keySet()));
        }
        return named.entry();
    }

    private Object value(FormatRule rule) {
        Object parsed = parse(text);
        if (rule == Plain.TEXT || rule instanceof Word) {
            return parsed instanceof String ? parsed : text;
        }
        if (rule == Plain.EXPRESSION) {
            return parsed instanceof String || parsed instanceof Number ? parsed : text;
        }
        if ((rule == Plain.GROUPS || rule instanceof Items) && !(parsed instanceof TomlArray)) {
            String items = text.startsWith("[") && text.endsWith("]") ? text.substring(1, text.length() - 1) : text;
            return MutableTomlArray.copyOf(Arrays.stream(items.split(",", -1))
                    .map(item -> parse(item.strip()))
                    .toList());
        }
        return parsed;
    }

    /** The TOML value that the text spells, or else the text. */
    private static Object parse(String text) {
        TomlParseResult toml = Toml.parse("value = " + text);
        Object value = toml.hasErrors() || toml.size() != 1 ? null : toml.get("value");
        if (value == null && text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")) {
            return Double.parseDouble(text);
        }
        return value == null ? text : value;
    }

    private List<String> steps(String key) {
        List<String> found = new ArrayList<>();
        Matcher step = STEP.matcher(key);
        int end = 0;
        while (step.find()) {
            found.add(step.group(step.start(1) >= 0 ? 1 : step.start(2) >= 0 ? 2 : 3));
            end = step.end();
        }
        if (found.isEmpty() || end < key.length()) {
            throw error("write the key like solver.method, state.u.element or dirichlet[0].value");
        }
        return found;
    }

    private String path(int depth) {
        return String.join(".", steps.subList(0, depth));
    }

    private InputException error(String reason) {
        return new InputException(place, reason);
    }
}
