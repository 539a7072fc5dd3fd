package org.costate.report.preview;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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

    private Shapes(Part part, Sample sample) {
        this.part = part;
        this.sample = sample;
    }

    /** For each shape: its type's ordinal, its boundary's place in the part's list from 1 or else 0, and its samples. */
    static long[] of(Part part, Sample sample) {
        Shapes shapes = new Shapes(part, sample);
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            shapes.addCell(cell);
        }
        BitSet added = new BitSet();
        List<Group> boundaries = part.boundaries().all();
        for (int group = 0; group < boundaries.size(); group++) {
            shapes.addFacets(boundaries.get(group).members(), group + 1, added);
        }
        shapes.addFacets(part.exterior(), 0, added);
        return Arrays.copyOf(shapes.words, shapes.size);
    }

    private void addCell(int cell) {
        CellType type = part.type(cell);
        for (int k = 0; k < type.nodeCount(sample.degree()); k++) {
            nodes[k] = sample.of()[part.node(cell, k)];
        }
        add(type, 0);
    }

    private void addFacets(int[] facets, int group, BitSet added) {
        for (int facet : facets) {
            int cell = Facet.cell(facet);
            if (cell < part.ownedCellCount() && !added.get(facet)) {
                added.set(facet);
                CellType type = part.type(cell);
                for (int k = 0; k < type.facetType(Facet.side(facet)).nodeCount(sample.degree()); k++) {
                    nodes[k] = sample.of()[part.node(cell, type.facetNode(Facet.side(facet), k))];
                }
                add(type.facetType(Facet.side(facet)), group);
            }
        }
    }

    private void add(CellType type, int group) {
        if (sample.clustered() && !isNew(type)) {
            return;
        }
        int count = type.nodeCount(sample.degree());
        if (size + 2 + count > words.length) {
            words = Arrays.copyOf(words, 2 * words.length);
        }
        words[size++] = type.ordinal();
        words[size++] = group;
        for (int k = 0; k < count; k++) {
            words[size++] = nodes[k];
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
