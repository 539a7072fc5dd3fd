package org.costate.casefile;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.costate.casefile.FormatRule.Count;
import org.costate.casefile.FormatRule.Items;
import org.costate.casefile.FormatRule.Named;
import org.costate.casefile.FormatRule.Plain;
import org.costate.casefile.FormatRule.Real;
import org.costate.casefile.FormatRule.Table;
import org.costate.casefile.FormatRule.Word;
import org.costate.files.TextFiles;
import org.costate.input.InputException;
import org.costate.input.Names;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** Finds the first key or value that breaks its rule. */
final class FormatCheck {
    private static final int LONGEST_SHOWN = 40;

    private static final String MAXIMISE = "write the negative of the objective under minimize";
    private static final String NATURAL =
            "add this condition to the weak form as a boundary integral, such as - g*v*ds(right)";

    /** For keys that people expect, where the nearest valid one would mislead. */
    private static final Map<String, String> INSTEAD =
            Map.of("maximize", MAXIMISE, "maximise", MAXIMISE, "neumann", NATURAL, "robin", NATURAL);

    private FormatCheck() {}

    static void check(Node node, FormatRule rule) {
        if (node.value() instanceof String text && text.indexOf(TextFiles.UNDECODED) >= 0) {
            throw node.error(node.path() + " holds bytes that are not UTF-8. Save the file as UTF-8");
        }
        if (!fits(node.value(), rule)) {
            throw node.error(node.path() + " must be " + describe(rule, node.path()) + ", not " + show(node.value()));
        }
        if (rule instanceof FormatRule.WordOrCount either && node.value() instanceof String) {
            check(node, either.word());
        } else if (rule instanceof Word word && !word.words().contains(node.text())) {
            throw node.error(Names.unknown(node.path(), node.text(), word.words()));
        } else if (rule instanceof Items items) {
            node.children().forEach(item -> check(item, items.item()));
        } else if (rule instanceof Named named) {
            node.children().forEach(entry -> check(entry, named.entry()));
        } else if (rule instanceof Table table) {
            checkKeys(node, table);
        }
    }

    private static void checkKeys(Node node, Table table) {
        for (Node entry : node.children()) {
            FormatRule.Key key = table.key(entry.key().text()).orElseThrow(() -> unknown(entry, node, table));
            check(entry, key.rule());
        }
        for (FormatRule.Key key : table.keys()) {
            if (key.required() && !node.has(key.name())) {
                String lacking = node.path().isEmpty()
                        ? "the case has no [" + key.name() + "] table"
                        : node.path() + " lacks the key \"" + key.name() + "\"";
                throw node.error(lacking + ". " + key.name() + ": " + key.meaning());
            }
        }
    }

    private static InputException unknown(Node entry, Node parent, Table table) {
        String name = entry.key().text();
        String instead = INSTEAD.get(name);
        if (instead != null) {
            return entry.key().error("there is no \"" + name + "\": " + instead);
        }
        String homes = CaseFormat.CASE.keys().stream()
                .filter(key -> key.rule() instanceof Table home && home.names().contains(name))
                .map(key -> "[" + key.name() + "]")
                .collect(Collectors.joining(" or "));
        String kind = parent.path().isEmpty() ? "table or key" : parent.path() + " key";
        return entry.key()
                .error(Names.unknown(kind, name, table.names())
                        + (homes.isEmpty() ? "" : ". \"" + name + "\" belongs under " + homes));
    }

    private static boolean fits(Object value, FormatRule rule) {
        if (rule instanceof Plain plain) {
            return switch (plain) {
                case TEXT -> value instanceof String;
                case EXPRESSION -> value instanceof String || isFinite(value);
                case GROUPS -> value instanceof TomlArray array ? areGroups(array.toList()) : areGroups(List.of(value));
                case VALUES ->
                    value instanceof TomlArray array
                            ? !array.isEmpty()
                                    && array.toList().stream()
                                            .allMatch(item -> item instanceof String
                                                    || (item instanceof Number number
                                                            && !Double.isNaN(number.doubleValue())))
                            : fits(value, Plain.EXPRESSION);
                case NAMES ->
                    value instanceof TomlArray array
                            ? !array.isEmpty() && array.toList().stream().allMatch(String.class::isInstance)
                            : value instanceof String;
                case FLAG -> value instanceof Boolean;
            };
        }
        if (rule instanceof FormatRule.WordOrCount either) {
            return fits(value, either.word()) || fits(value, either.count());
        }
        double number = value instanceof Number given ? given.doubleValue() : Double.NaN;
        if (rule instanceof Count count) {
            return number == Math.rint(number) && number >= count.least() && number <= count.most();
        }
        if (rule instanceof Real real) {
            return number > real.above() && number < real.below();
        }
        if (rule instanceof Items items) {
            return value instanceof TomlArray array && array.size() >= items.least() && array.size() <= items.most();
        }
        return rule instanceof Word ? value instanceof String : value instanceof TomlTable;
    }

    private static boolean isFinite(Object value) {
        return value instanceof Number number && Double.isFinite(number.doubleValue());
    }

    private static boolean areGroups(List<Object> groups) {
        return !groups.isEmpty() && groups.stream().allMatch(group -> group instanceof String || group instanceof Long);
    }

    private static String describe(FormatRule rule, String path) {
        if (rule instanceof Plain plain) {
            return plain.description;
        }
        if (rule instanceof FormatRule.WordOrCount either) {
            return describe(either.word(), path) + ", or " + describe(either.count(), path);
        }
        if (rule instanceof Word word) {
            return "one of " + String.join(", ", word.words()) + " in quotes";
        }
        if (rule instanceof Count count) {
            return "a whole number from " + count.least() + " to " + count.most();
        }
        if (rule instanceof Real real) {
            return "a finite number" + limit(" above ", real.above()) + limit(" and below ", real.below());
        }
        if (rule instanceof Items items) {
            return items.item() instanceof Table
                    ? "up to " + items.most() + " tables, each headed [[" + path + "]] in double brackets"
                    : "a list of " + items.least() + " to " + items.most() + " numbers";
        }
        return rule instanceof Table table && path.contains(".")
                ? "a table like { " + table.names().get(0) + " = ... }, with the keys "
                        + String.join(", ", table.names())
                : "a table headed [" + path + "]";
    }

    private static String limit(String words, double limit) {
        return Double.isFinite(limit)
                ? words + BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString()
                : "";
    }

    private static String show(Object value) {
        if (value instanceof String text) {
            return "the text \"" + (text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text)
                    + "\"";
        }
        if (value instanceof TomlArray array) {
            return "this list of " + array.size();
        }
        return value instanceof TomlTable ? "a table" : value.toString();
    }
}
