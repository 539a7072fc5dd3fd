package org.costate.constraint;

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
import org.costate.element.Rule;
import org.costate.form.Field;
import org.costate.linalg.sparse.Layout;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.space.DofMap;
import org.costate.space.Numbering;
import org.costate.space.Space;

/**
 * The connected components, over all ranks, of a state's free nodes. A piece is labelled by the least key of its
 * points, which does not depend on the partitioning.
 */
public final class ConnectedPieces {
    /** Stands for the point of a node at which the state does not live. */
    private static final int ABSENT = -2;

    private final Space space;
    private final Numbering states;
    private final Field field;
    private final int component;
    private final DofMap dofs;
    /** It is -1 at a fixed node. */
    private final int[] pointOfNode;
    /** The points of the cell in hand: those of each side at most. */
    private final int[] found = new int[8 * CellType.MOST_NODES];

    private final int[] parents;

    /** Joins the labels that a piece has on different ranks. Each leads to a lesser one. */
    private final Map<Long, Long> merged = new HashMap<>();

    private final BitSet besideFixed = new BitSet();

    /** Collective. Nodes are connected if they share one of the given cells. Those of a discontinuous state are also
     * connected across the facets of these cells. A node counts as fixed if the given component is not free there.
     */
    public ConnectedPieces(Unknowns unknowns, Field field, int component, BitSet cells) {
        this.component = component;
        this.field = field;
        space = unknowns.space();
        states = unknowns.states();
        dofs = space.dofs(field);
        BitSet living = space.nodes(field);
        Layout layout = states.layout();
        parents = IntStream.range(0, layout.points()).toArray();
        pointOfNode = new int[space.size(field)];
        Arrays.setAll(pointOfNode, node -> living.get(node) ? states.point(field.index(), node) : ABSENT);
        for (int cell = cells.nextSetBit(0);
                cell >= 0 && cell < space.part().ownedCellCount();
                cell = cells.nextSetBit(cell + 1)) {
            connect(cell);
        }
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
                besideFixed.stream(),
                dofs.nodes(cells).stream().map(node -> pointOfNode[node]).filter(point -> point >= 0)));
    }

    /** The nodes of a piece on this rank. */
    public BitSet nodes(long piece) {
        BitSet nodes = new BitSet();
        for (int node = 0; node < space.size(field); node++) {
            int point = states.point(field.index(), node);
            nodes.set(node, point >= 0 && least(states.layout().key(root(point))) == piece);
        }
        return nodes;
    }

    private void connect(int cell) {
        int joined = -1;
        boolean fixed = false;
        for (int k = 0, count = findPoints(cell); k < count; k++) {
            fixed |= found[k] < 0 || !states.projection().keeps(found[k], component);
            joined = join(joined, found[k]);
        }
        for (int side = 0;
                !field.element().isContinuous()
                        && side < space.part().type(cell).facetCount();
                side++) {
            int facet = space.mesh().facetPairs().opposite(Facet.of(cell, side));
            for (int k = 0, count = facet < 0 ? 0 : findPoints(Facet.cell(facet)); k < count; k++) {
                fixed |= found[k] >= 0 && !states.projection().keeps(found[k], component);
                joined = join(joined, found[k]);
            }
        }
        if (fixed && joined >= 0) {
            besideFixed.set(joined);
        }
    }

    /** Joins a root and a point, either of which may be negative for none, and returns their root. */
    private int join(int a, int point) {
        int b = point < 0 ? a : root(point);
        if (a < 0 || a == b) {
            return b;
        }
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
        return IntStream.range(0, space.size(field))
                .map(node -> states.point(field.index(), node))
                .filter(point -> point >= 0);
    }

    /** Writes the points of a cell, with -1 for a fixed node, and returns their number. */
    private int findPoints(int cell) {
        CellType type = space.part().type(cell);
        int count = 0;
        for (int side = Rule.INTERIOR; side < (dofs.isOnFacets() ? type.facetCount() : 0); side++) {
            for (int k = 0, functions = field.element().count(type); k < functions; k++) {
                int node = dofs.node(cell, side, k);
                if (node >= 0 && pointOfNode[node] != ABSENT) {
                    found[count++] = pointOfNode[node];
                }
            }
        }
        return count;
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
