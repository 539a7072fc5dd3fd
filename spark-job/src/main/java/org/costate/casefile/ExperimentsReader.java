package org.costate.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.costate.model.Experiments;
import org.costate.model.Law;
import org.jspecify.annotations.Nullable;

/** Turns the tables {@code [experiments]} and {@code [random]} into a record, and refuses keys that do not go together. */
final class ExperimentsReader {
    private ExperimentsReader() {}

    /** @param file reads the table that a {@code file} names */
    static @Nullable Experiments read(Node root, Function<Node, List<Experiments.Listed>> file) {
        Node table = root.find("experiments").orElse(null);
        List<Node> laws = root.childrenOf("random");
        if (!laws.isEmpty() && (table == null || !table.has("samples"))) {
            throw root.get("random").error("[random] needs [experiments] with samples, the number of draws");
        }
        if (table == null) {
            return null;
        }
        if (Stream.of("parameters", "file", "samples").filter(table::has).count() != 1) {
            throw table.error("[experiments] needs exactly one of parameters, file and samples");
        }
        if (table.has("samples") && laws.isEmpty()) {
            throw table.get("samples").error("samples are drawn from [random], and the case has none");
        }
        if (table.has("seed") && !table.has("samples")) {
            throw table.get("seed").error("seed is for samples, and these experiments are listed");
        }
        List<Experiments.Listed> listed = table.has("file")
                ? file.apply(table)
                : table.has("parameters") ? lists(table.get("parameters")) : List.of();
        List<Experiments.RandomParameter> random = new ArrayList<>();
        List<Experiments.RandomField> fields = new ArrayList<>();
        for (Node entry : laws) {
            if (entry.children().size() != 1) {
                throw entry.error(entry.path() + " needs exactly one of normal, lognormal, uniform and matern");
            }
            Node law = entry.children().get(0);
            if (entry.has("matern")) {
                fields.add(new Experiments.RandomField(
                        entry.key(), law.get("length").number(), law.get("sd").number()));
            } else {
                random.add(new Experiments.RandomParameter(entry.key(), law(law)));
            }
        }
        return new Experiments(
                listed.isEmpty() ? table.get("samples").count() : listed.get(0).values().length,
                listed,
                List.copyOf(random),
                List.copyOf(fields),
                table.count("seed", 0),
                false,
                table.find("weight").map(Node::source).orElse(null),
                table.place());
    }

    private static List<Experiments.Listed> lists(Node parameters) {
        List<Node> lists = parameters.children();
        if (lists.isEmpty()) {
            throw parameters.error("experiments.parameters is empty. Give a list, such as { k = [1, 2, 5] }");
        }
        Node first = lists.get(0);
        for (Node list : lists) {
            if (list.children().size() != first.children().size()) {
                throw list.error("each experiment has a value in each list, but "
                        + first.key().text() + " has "
                        + first.children().size() + " and " + list.key().text() + " has "
                        + list.children().size());
            }
        }
        return lists.stream()
                .map(list -> new Experiments.Listed(
                        list.key(),
                        list.children().stream().mapToDouble(Node::number).toArray()))
                .toList();
    }

    private static Law law(Node numbers) {
        Law law = new Law(
                Law.Kind.valueOf(numbers.key().text().toUpperCase(Locale.ROOT)),
                numbers.children().get(0).number(),
                numbers.children().get(1).number());
        if (law.kind() == Law.Kind.UNIFORM && law.first() > law.second()) {
            throw numbers.error("uniform is [low, high], but " + law.first() + " is above " + law.second());
        }
        if (law.kind() != Law.Kind.UNIFORM && law.second() < 0) {
            throw numbers.error("the second number of " + numbers.key().text()
                    + " is a standard deviation, which cannot be negative");
        }
        return law;
    }
}
