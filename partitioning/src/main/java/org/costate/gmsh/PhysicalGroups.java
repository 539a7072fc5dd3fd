package org.costate.gmsh;

import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.costate.mesh.Group;
import org.costate.mesh.Groups;
import org.costate.meshfile.Elements;
import org.costate.meshfile.Grouping;
import org.costate.meshfile.Tokens;

/** The names of the physical groups, and which elements they hold. Each dimension has its own tags. */
final class PhysicalGroups implements Grouping {
    private static final int[] NONE = {};

    private final Map<Tag, String> names = new HashMap<>();
    private final Map<Tag, int[]> ofEntities = new HashMap<>();

    private record Tag(int dimension, int number) {}

    /** Reads $PhysicalNames, which is text in every file. */
    void readNames(Tokens tokens) {
        Numbers text = new Numbers(tokens, false, false, Long.BYTES);
        for (int left = text.count(text.size(), Numbers.MOST_LABELS, "names"); left > 0; left--) {
            int first = text.integer();
            String rest = tokens.restOfLine();
            // Version 2.0 gives no dimension.
            String[] words = rest.startsWith("\"") ? new String[] {rest} : rest.split("\\s+", 2);
            String name = words[words.length - 1].replaceAll("^\"|\"$", "");
            if (words.length == 2 && !words[0].matches("-?[0-9]{1,10}")) {
                throw tokens.unexpected("a group's number and its name in quotes");
            }
            for (int dimension = 0; dimension <= 3 && !name.isBlank(); dimension++) {
                if (words.length == 1) {
                    names.put(new Tag(dimension, Math.abs(first)), name);
                } else if (dimension == first) {
                    names.put(new Tag(dimension, (int) Math.abs(Long.parseLong(words[0]))), name);
                }
            }
        }
    }

    boolean hasNames() {
        return !names.isEmpty();
    }

    /** Puts an entity in some groups. A negative number says that the entity is reversed there. */
    void assign(int dimension, int entity, int[] numbers) {
        ofEntities.put(new Tag(dimension, entity), numbers);
    }

    /** Whether an entity is reversed in its first group. */
    @Override
    public boolean isReversed(int dimension, int entity) {
        return IntStream.of(of(dimension, entity)).findFirst().orElse(0) < 0;
    }

    int[] of(int dimension, int entity) {
        return ofEntities.getOrDefault(new Tag(dimension, entity), NONE);
    }

    /** In the order of their numbers. */
    @Override
    public Groups collect(int dimension, Elements elements, IntUnaryOperator member) {
        SortedMap<Integer, IntStream.Builder> members = new TreeMap<>();
        IntStream.Builder[] current = {};
        for (int element = 0; element < elements.count(); element++) {
            if (element == 0 || elements.label(element) != elements.label(element - 1)) {
                current = IntStream.of(of(dimension, elements.label(element)))
                        .map(Math::abs)
                        .distinct()
                        .mapToObj(number -> members.computeIfAbsent(number, absent -> IntStream.builder()))
                        .toArray(IntStream.Builder[]::new);
            }
            for (IntStream.Builder group : current) {
                group.add(member.applyAsInt(element));
            }
        }
        return new Groups(members.entrySet().stream()
                .map(group -> new Group(
                        names.getOrDefault(
                                new Tag(dimension, group.getKey()),
                                group.getKey().toString()),
                        group.getKey(),
                        Grouping.members(group.getValue().build())))
                .toList());
    }

    @Override
    public Advice advice() {
        return new Advice(
                "physical group",
                "join them in Gmsh with Coherence or BooleanFragments",
                "mesh them and put them in a physical group: Gmsh saves no others",
                "embed its entity in the domain, put the cells beside it in a physical group too, or drop the group");
    }
}
