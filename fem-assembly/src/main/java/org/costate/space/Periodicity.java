package org.costate.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.form.Field;
import org.costate.mesh.LongIndex;
import org.jspecify.annotations.Nullable;

/** The nodes of one field that are images of others across periodic sides, and share their unknowns. */
final class Periodicity {
    static final Periodicity NONE = new Periodicity(Map.of());

    /** By the name of an image: the node of least name among all that are one with it. */
    private final Map<Long, PeriodicSides.Node> masters;

    private Periodicity(Map<Long, PeriodicSides.Node> masters) {
        this.masters = masters;
    }

    /** Collective. Nodes are joined only where the field has both. */
    static Periodicity of(LocalMesh mesh, Field field, DofMap dofs, BitSet nodes) {
        List<PeriodicSides.Pair> pairs = mesh.periodic().stream()
                .filter(sides -> sides.source().fields().contains(field))
                .flatMap(sides -> sides.pairs().stream())
                .toList();
        if (pairs.isEmpty()) {
            return NONE;
        }
        Set<Long> candidates = new HashSet<>();
        pairs.forEach(pair -> Stream.concat(pair.from().nodes().stream(), pair.to().nodes().stream())
                .forEach(node -> candidates.add(node.name())));
        long[] here = nodes.stream()
                .filter(dofs::isShared)
                .mapToLong(node -> mesh.name(dofs, node))
                .filter(candidates::contains)
                .toArray();
        LongIndex present = Inquiry.index(Arrays.stream(mesh.comm().allGather(here))
                .flatMapToLong(Arrays::stream)
                .toArray());
        Periodicity joined = new Periodicity(new HashMap<>());
        for (PeriodicSides.Pair pair : pairs) {
            for (int k = 0; k < pair.matching().length; k++) {
                PeriodicSides.Node a = joined.root(pair.from().nodes().get(k));
                PeriodicSides.Node b = joined.root(pair.to().nodes().get(pair.matching()[k]));
                if (a.name() != b.name() && present.find(a.name()) >= 0 && present.find(b.name()) >= 0) {
                    joined.masters.put(Math.max(a.name(), b.name()), a.name() < b.name() ? a : b);
                }
            }
        }
        return joined;
    }

    /** The master of the node with this name, or null if it is no image. */
    PeriodicSides.@Nullable Node master(long name) {
        PeriodicSides.Node next = masters.isEmpty() ? null : masters.get(name);
        return next == null ? null : root(next);
    }

    private PeriodicSides.Node root(PeriodicSides.Node node) {
        PeriodicSides.Node master = master(node.name());
        return master == null ? node : master;
    }
}
