package org.costate.report.preview;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.mesh.Group;
import org.costate.mesh.LongIndex;
import org.costate.part.Part;

/** A rank's cells and boundary facets on the nodes of a sample. Those that clustering has flattened are left out. */
final class Shapes {
    private final Part part;
    private final Sample sample;
    private final LongIndex seen = new LongIndex();
    private final int[] nodes = new int[CellType.MOST_NODES];
    private long[] words = new long[1024];
    private int size;
    private final int[] cells;
    private final int[] cellNodes;

    /** Where the shapes come from, while they are gathered. */
    private record Origins(IntStream.Builder cells, IntStream.Builder cellNodes) {}

    Shapes(Part part, Sample sample) {
        this.part = part;
        this.sample = sample;
        Origins origins = new Origins(IntStream.builder(), IntStream.builder());
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            add(part.type(cell), 0, cell, k -> k, origins);
        }
        BitSet added = new BitSet();
        List<Group> boundaries = part.boundaries().all();
        for (int group = 0; group < boundaries.size(); group++) {
            addFacets(boundaries.get(group).members(), group + 1, added, origins);
        }
        addFacets(part.exterior(), 0, added, origins);
        cells = origins.cells().build().toArray();
        cellNodes = origins.cellNodes().build().toArray();
    }

    /** For each shape: its type's ordinal, its boundary's place in the part's list from 1 or else 0, and its samples. */
    long[] words() {
        return Arrays.copyOf(words, size);
    }

    /** The cell that each shape is, or is a side of. */
    int[] cells() {
        return cells;
    }

    /**
     * For each node of each shape, its place in the part's table of cells. A cell that clustering has stretched thus
     * keeps its own values of a discontinuous field, and no jump is smeared.
     */
    int[] cellNodes() {
        return cellNodes;
    }

    private void addFacets(int[] facets, int group, BitSet added, Origins origins) {
        for (int facet : facets) {
            int cell = Facet.cell(facet);
            int side = Facet.side(facet);
            if (cell < part.ownedCellCount() && !added.get(facet)) {
                added.set(facet);
                CellType type = part.type(cell);
                add(type.facetType(side), group, cell, k -> type.facetNode(side, k), origins);
            }
        }
    }

    /** {@code inCell} gives the cell's number for each node of the shape. */
    private void add(CellType type, int group, int cell, IntUnaryOperator inCell, Origins origins) {
        int count = type.nodeCount(sample.degree());
        for (int k = 0; k < count; k++) {
            nodes[k] = sample.of()[part.node(cell, inCell.applyAsInt(k))];
        }
        if (sample.clustered() && !isNew(type)) {
            return;
        }
        origins.cells().add(cell);
        if (size + 2 + count > words.length) {
            words = Arrays.copyOf(words, 2 * words.length);
        }
        words[size++] = type.ordinal();
        words[size++] = group;
        for (int k = 0; k < count; k++) {
            words[size++] = nodes[k];
            origins.cellNodes().add(cell * part.cells().stride() + inCell.applyAsInt(k));
        }
    }

    /** Whether the shape still has its dimension, and is the first between its clusters. */
    private boolean isNew(CellType type) {
        long key = type.dimension();
        int distinct = 0;
        for (int k = 0; k < type.vertexCount(); k++) {
            int first = 0;
            while (nodes[first] != nodes[k]) {
                first++;
            }
            if (first == k) {
                distinct++;
                key += Clusters.mix(Clusters.mix(nodes[k]));
            }
        }
        int known = seen.size();
        return distinct > type.dimension() && seen.add(key) == known;
    }
}
