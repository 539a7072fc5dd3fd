package org.costate.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.element.ReferenceCell;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.mesh.LongIndex;
import org.costate.mesh.VertexSets;
import org.costate.part.Part;

/** The two sides of each interior facet of a part, as {@link Facet}s. Seamless periodic sides count as interior. */
public final class FacetPairs {
    private static final int MOST_VERTICES = 4;

    private final Part part;
    private final int[] opposite;

    /** For a facet of a periodic side: the vertices of the other cell that meet its own. */
    private final Map<Integer, int[]> periodic = new HashMap<>();

    private final BitSet periodicSources = new BitSet();

    /** Without periodic sides. */
    public FacetPairs(Part part) {
        this(part, List.of());
    }

    FacetPairs(Part part, List<PeriodicSides> seamless) {
        this.part = part;
        opposite = new int[Facet.of(part.cellCount(), 0)];
        Arrays.fill(opposite, -1);
        VertexSets sets = new VertexSets(MOST_VERTICES);
        int[] firstSeen = new int[opposite.length];
        int[] vertices = new int[MOST_VERTICES];
        for (int cell = 0; cell < part.cellCount(); cell++) {
            CellType type = part.type(cell);
            for (int side = 0; side < type.facetCount(); side++) {
                int count = type.facetType(side).vertexCount();
                for (int k = 0; k < count; k++) {
                    vertices[k] = part.node(cell, type.facetNode(side, k));
                }
                int known = sets.size();
                int set = sets.add(vertices, count);
                if (set == known) {
                    firstSeen[set] = Facet.of(cell, side);
                } else {
                    link(firstSeen[set], Facet.of(cell, side));
                }
            }
        }
        LongIndex cells = Inquiry.index(part.cellIds());
        seamless.forEach(sides -> sides.pairs().forEach(pair -> addPeriodic(pair, cells)));
    }

    /** The same facet as a side of the other cell, or -1. It is known for every facet of an owned cell. */
    public int opposite(int facet) {
        return opposite[facet];
    }

    /** Whether it is the one of its pair that stands for both, in any partitioning. */
    public boolean isFirst(int facet) {
        return periodic.containsKey(facet)
                ? periodicSources.get(facet)
                : part.cellIds()[Facet.cell(facet)] < part.cellIds()[Facet.cell(opposite[facet])];
    }

    /** The vertices of the other cell that meet a facet's, in that facet's order. */
    public int[] matching(int facet) {
        int[] known = periodic.get(facet);
        int cell = Facet.cell(facet);
        return known != null
                ? known
                : Arrays.stream(ReferenceCell.vertices(part.type(cell), Facet.side(facet)))
                        .map(k -> part.cells().vertexIndex(Facet.cell(opposite[facet]), part.node(cell, k)))
                        .toArray();
    }

    private void addPeriodic(PeriodicSides.Pair pair, LongIndex cells) {
        int fromCell = cells.find(pair.from().cell());
        int toCell = cells.find(pair.to().cell());
        if (fromCell < 0 || toCell < 0) {
            return;
        }
        int from = Facet.of(fromCell, pair.from().side());
        int to = Facet.of(toCell, pair.to().side());
        int[] forwards = new int[pair.from().vertices()];
        int[] backwards = new int[forwards.length];
        for (int k = 0; k < forwards.length; k++) {
            forwards[k] = part.type(toCell).facetNode(pair.to().side(), pair.matching()[k]);
            backwards[pair.matching()[k]] =
                    part.type(fromCell).facetNode(pair.from().side(), k);
        }
        link(from, to);
        periodic.put(from, forwards);
        periodic.put(to, backwards);
        periodicSources.set(from);
    }

    private void link(int a, int b) {
        opposite[a] = b;
        opposite[b] = a;
    }
}
