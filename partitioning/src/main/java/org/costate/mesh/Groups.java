package org.costate.mesh;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The regions, boundaries, curves or points of a mesh. A key is a group's name or else its number in decimal. */
public record Groups(List<Group> all) implements Serializable {
    public static final Groups NONE = new Groups(List.of());

    public List<String> names() {
        return all.stream().map(Group::name).distinct().toList();
    }

    /** The names, then the numbers. */
    public List<String> keys() {
        return Stream.concat(names().stream(), all.stream().map(group -> Integer.toString(group.number())))
                .distinct()
                .toList();
    }

    public boolean has(String key) {
        return !matching(key).isEmpty();
    }

    /** What is in any of these groups, each once, in ascending order. */
    public int[] members(Collection<String> keys) {
        BitSet union = new BitSet();
        for (String key : keys) {
            if (!has(key)) {
                throw new IllegalArgumentException("no group " + key + " among " + names());
            }
            matching(key).forEach(group -> Arrays.stream(group.members()).forEach(union::set));
        }
        return union.stream().toArray();
    }

    /** The number of members under each name. */
    public Map<String, Integer> counts() {
        Map<String, int[]> byName = new LinkedHashMap<>();
        all.forEach(group -> byName.merge(group.name(), group.members(), (a, b) -> members(List.of(group.name()))));
        Map<String, Integer> counts = new LinkedHashMap<>();
        byName.forEach((name, members) -> counts.put(name, members.length));
        return counts;
    }

    /** The same groups with other members. */
    public Groups map(UnaryOperator<int[]> change) {
        return new Groups(all.stream()
                .map(group -> group.with(change.apply(group.members())))
                .toList());
    }

    private List<Group> matching(String key) {
        List<Group> named =
                all.stream().filter(group -> group.name().equals(key)).toList();
        return named.isEmpty()
                ? all.stream()
                        .filter(group -> Integer.toString(group.number()).equals(key))
                        .toList()
                : named;
    }
}
