package org.costate.casefile;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.form.Source;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.tomlj.MutableTomlArray;
import org.tomlj.MutableTomlTable;
import org.tomlj.TomlEntry;
import org.tomlj.TomlTable;

/**
 * A value in a case file, with its place. The accessors trust that {@link FormatCheck} has passed.
 *
 * @param path as {@code --set} spells it, such as {@code dirichlet[0].value}; empty at the top
 * @param key the last key of the path, and where it stands
 * @param overridden whether the value came from {@code --set}
 */
record Node(CaseDocument document, String path, Source key, Object value, Place place, boolean overridden) {
    Optional<Node> find(String name) {
        TomlEntry entry = table().entry(List.of(name));
        return entry == null
                ? Optional.empty()
                : Optional.of(child(path.isEmpty() ? name : path + "." + name, name, entry));
    }

    Node get(String name) {
        return find(name).orElseThrow();
    }

    boolean has(String name) {
        return find(name).isPresent();
    }

    /** The entries of a table or the items of an array, in the file's order. */
    List<Node> children() {
        if (value instanceof MutableTomlArray array) {
            return IntStream.range(0, array.size())
                    .mapToObj(i -> child(path + "[" + i + "]", key.text(), array.entry(i)))
                    .toList();
        }
        return table().keySet().stream().map(this::get).toList();
    }

    /** The children of a key that may be absent. */
    List<Node> childrenOf(String name) {
        return find(name).map(Node::children).orElse(List.of());
    }

    MutableTomlTable table() {
        return (MutableTomlTable) value;
    }

    String text() {
        return value.toString();
    }

    Source source() {
        return new Source(text(), value instanceof String ? document.insideQuotes(place) : place);
    }

    double number() {
        return ((Number) value).doubleValue();
    }

    int count() {
        return ((Number) value).intValue();
    }

    int count(String name, int standard) {
        return find(name).map(Node::count).orElse(standard);
    }

    boolean is(String name, Object expected) {
        return find(name).filter(node -> node.value.equals(expected)).isPresent();
    }

    InputException error(String reason) {
        return new InputException(place, reason);
    }

    private Node child(String childPath, String name, TomlEntry entry) {
        Object childValue = entry.value().get();
        // A table under a header stands where its header does.
        var position = childValue instanceof TomlTable
                ? entry.position()
                : entry.value().position();
        Place override = Place.of("--set " + childPath);
        return new Node(
                document,
                childPath,
                new Source(name, entry.position() == null ? override : document.place(entry.position())),
                childValue,
                position == null ? override : document.place(position),
                position == null);
    }
}
