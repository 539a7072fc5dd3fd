package org.costate.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.form.Field;
import org.costate.linalg.sparse.Layout;
import org.costate.part.Part;

/**
 * The connected components, over all ranks, of a state's free nodes. A piece is labelled by the least key of its
 * points, which does not depend on the partitioning.
 */
public final class ConnectedPieces {
    private final Space space;
    private final Numbering states;
    private final Field field;
    private final int[] parents;

    /** Joins the labels that a piece has on different ranks. Each leads to a lesser one. */
    private final Map<Long, Long> merged = new HashMap<>();

    private final BitSet besideFixed = new BitSet();

    /** Collective. Nodes are connected if they share one of the given owned cells. */
    public ConnectedPieces(Unknowns unknowns, Field field, BitSet cells) {
        this.field = field;
        space = unknowns.space();
        states = unknowns.states();
        Layout layout = states.layout();
        parents = IntStream.range(0, layout.points()).toArray();
        cells.stream().forEach(this::connect);
        long[] owners = layout.labels(IntStream.range(0, layout.ownedPoints())
                .mapToLong(point -> layout.key(root(point)))
                .toArray());
        long[] pairs = points().filter(point -> point >= layout.ownedPoints())
                .mapToObj(point -> List.of(layout.key(root(point)), owners[point]))
                .distinct()
                .flatMapToLong(pair -> pair.stream().mapToLong(Long::longValue))
                .toArray();
        for (long[] theirs : space.comm().allGather(pairs)) {
            for (int i = 0; i < theirs.length; i += 2) {
                long a = least(theirs[i]);
                long b = least(theirs[i + 1]);
                if (a != b) {
                    merged.put(Math.max(a, b), Math.min(a, b));
                }
            }
        }
    }

    /** Collective: the labels of all pieces, in ascending order. */
    public List<Long> all() {
        return List.copyOf(new TreeSet<>(gathered(points())));
    }

    /** Collective: the labels of the pieces that reach into one of these cells, or that border on a fixed node. */
    public Set<Long> fixedOrIn(BitSet cells) {
        return gathered(IntStream.concat(
                besideFixed.stream(), cells.stream().flatMap(this::points).filter(point -> point >= 0)));
    }

    /** The nodes of a piece in this rank's owned cells. */
    public BitSet nodes(long piece) {
        BitSet nodes = new BitSet();
        for (int node = 0; node < space.nodeCount(); node++) {
            int point = states.point(field.index(), node);
            nodes.set(node, point >= 0 && least(states.layout().key(root(point))) == piece);
        }
        return nodes;
    }

    private void connect(int cell) {
        Part part = space.part();
        int joined = -1;
        boolean fixed = false;
        for (int k = 0; k < part.type(cell).nodeCount(field.degree()); k++) {
            int point = states.point(field.index(), part.node(cell, k));
            fixed |= point < 0;
            if (point >= 0) {
                joined = joined < 0 ? root(point) : join(joined, root(point));
            }
        }
        if (fixed && joined >= 0) {
            besideFixed.set(joined);
        }
    }

    private int join(int a, int b) {
        int root = states.layout().key(a) < states.layout().key(b) ? a : b;
        parents[a] = root;
        parents[b] = root;
        return root;
    }

    private int root(int point) {
        int at = point;
        while (parents[at] != at) {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        return at;
    }

    private long least(long label) {
        long at = label;
        for (Long next = merged.get(at); next != null; next = merged.get(at)) {
            at = next;
        }
        return at;
    }

    private IntStream points() {
        return IntStream.range(0, space.nodeCount())
                .map(node -> states.point(field.index(), node))
                .filter(point -> point >= 0);
    }

    private IntStream points(int cell) {
        return IntStream.range(0, space.part().type(cell).nodeCount(field.degree()))
                .map(k -> states.point(field.index(), space.part().node(cell, k)));
    }

    private Set<Long> gathered(IntStream points) {
        BitSet roots = new BitSet();
        points.forEach(point -> roots.set(root(point)));
        long[] labels = roots.stream()
                .mapToLong(root -> least(states.layout().key(root)))
                .toArray();
        Set<Long> all = new HashSet<>();
        Arrays.stream(space.comm().allGather(labels))
                .flatMapToLong(LongStream::of)
                .forEach(all::add);
        return all;
    }
}
