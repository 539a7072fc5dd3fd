package org.costate.mesh;

import java.util.Arrays;

/** Matches the facets of positively oriented cells with each other, and finds a facet by its vertices. */
public final class FacetIndex {
    private static final int MOST_VERTICES = 4;

    private final VertexSets sets;
    private final int[] firstFacets;
    private final Adjacency adjacency;

    /** Throws {@link BadCellException} if cells overlap across a facet. */
    public FacetIndex(Cells cells) {
        int sides = cells.distinctTypes().stream()
                .mapToInt(CellType::facetCount)
                .max()
                .orElse(0);
        sets = new VertexSets(1 << (cells.dimension() - 1));
        firstFacets = new int[cells.count() * sides];
        adjacency = new Adjacency(sides, new int[firstFacets.length]);
        Arrays.fill(adjacency.across(), Adjacency.NONE);
        boolean[] firstSenses = new boolean[firstFacets.length];
        int[] vertices = new int[MOST_VERTICES];
        for (int cell = 0; cell < cells.count(); cell++) {
            add(cells, cell, vertices, firstSenses);
        }
    }

    /** The {@link Facet} with these vertices, as a side of the first cell that has it, or -1. */
    public int find(int[] vertices, int count) {
        int set = sets.find(vertices, count);
        return set < 0 ? -1 : firstFacets[set];
    }

    public Adjacency adjacency() {
        return adjacency;
    }

    private void add(Cells cells, int cell, int[] vertices, boolean[] firstSenses) {
        CellType type = cells.type(cell);
        int count = type.facetType().vertexCount();
        for (int side = 0; side < type.facetCount(); side++) {
            for (int k = 0; k < count; k++) {
                vertices[k] = cells.node(cell, type.facetNode(side, k));
            }
            boolean sense = count == 1 ? side == 0 : sense(vertices, count);
            int known = sets.size();
            int set = sets.add(vertices, count);
            if (set == known) {
                firstFacets[set] = Facet.of(cell, side);
                firstSenses[set] = sense;
                continue;
            }
            int other = Facet.cell(firstFacets[set]);
            int otherSlot = other * adjacency.sides() + Facet.side(firstFacets[set]);
            if (sense == firstSenses[set] || adjacency.across()[otherSlot] != Adjacency.NONE) {
                throw new BadCellException(
                        cell, "is tangled: it overlaps a neighbour, on the same side of the facet that they share");
            }
            adjacency.across()[otherSlot] = cell;
            adjacency.across()[cell * adjacency.sides() + side] = other;
        }
    }

    /** Which way a facet's vertices run. Cells on opposite sides of it see opposite senses. */
    private static boolean sense(int[] vertices, int count) {
        int least = 0;
        for (int k = 1; k < count; k++) {
            least = vertices[k] < vertices[least] ? k : least;
        }
        return count == 2 ? least == 0 : vertices[(least + 1) % count] < vertices[(least + count - 1) % count];
    }
}
