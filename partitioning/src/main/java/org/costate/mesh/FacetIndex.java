package org.costate.mesh;

import java.util.Arrays;
import java.util.Set;

/** Matches the facets of positively oriented cells with each other, and finds a facet by its vertices. */
public final class FacetIndex {
    private static final int MOST_VERTICES = 4;
    private static final int ABSENT = -1;

    private final VertexSets sets;
    /** For each set of vertices, the {@link Facet} that runs through them in either {@link #sense}. */
    private final int[] facets;

    private final Adjacency adjacency;

    /** Throws {@link BadCellException} if cells overlap across a facet, or a quadrilateral lies against a triangle. */
    public FacetIndex(Cells cells) {
        int sides = cells.distinctTypes().stream()
                .mapToInt(CellType::facetCount)
                .max()
                .orElse(0);
        sets = new VertexSets(1 << (cells.dimension() - 1));
        facets = new int[2 * cells.count() * sides];
        adjacency = new Adjacency(sides, new int[cells.count() * sides]);
        Arrays.fill(facets, ABSENT);
        Arrays.fill(adjacency.across(), Adjacency.NONE);
        int[] vertices = new int[MOST_VERTICES];
        for (int cell = 0; cell < cells.count(); cell++) {
            add(cells, cell, vertices);
        }
        if (cells.dimension() == 3 && !cells.distinctTypes().equals(Set.of(CellType.HEXAHEDRON))) {
            for (int cell = 0; cell < cells.count(); cell++) {
                checkQuadrilaterals(cells, cell, vertices);
            }
        }
    }

    /**
     * The {@link Facet} with these vertices, or -1. Between two cells, it is the side of the one whose outward normal is
     * that of the vertices in this order (+x for a point), or of the other if {@code reversed}. The first choice stands,
     * so that no facet is counted from both sides.
     */
    public int choose(int[] vertices, int count, boolean reversed) {
        int set = sets.find(vertices, count);
        if (set < 0) {
            return ABSENT;
        }
        int slot = 2 * set + (sense(vertices, count) ^ (reversed ? 1 : 0));
        if (facets[slot] == ABSENT) {
            return facets[slot ^ 1];
        }
        facets[slot ^ 1] = ABSENT;
        return facets[slot];
    }

    public Adjacency adjacency() {
        return adjacency;
    }

    private void add(Cells cells, int cell, int[] vertices) {
        CellType type = cells.type(cell);
        for (int side = 0; side < type.facetCount(); side++) {
            int count = type.facetType(side).vertexCount();
            for (int k = 0; k < count; k++) {
                vertices[k] = cells.node(cell, type.facetNode(side, k));
            }
            int slot = 2 * sets.add(vertices, count) + (count == 1 ? side : sense(vertices, count));
            if (facets[slot] != ABSENT) {
                throw new BadCellException(
                        cell, "is tangled: it overlaps a neighbour, on the same side of the facet that they share");
            }
            facets[slot] = Facet.of(cell, side);
            int opposite = facets[slot ^ 1];
            if (opposite != ABSENT) {
                adjacency.across()[Facet.cell(opposite) * adjacency.sides() + Facet.side(opposite)] = cell;
                adjacency.across()[cell * adjacency.sides() + side] = Facet.cell(opposite);
            }
        }
    }

    /** Two triangles on a quadrilateral would pass for three exterior facets, and so leave a crack unnoticed. */
    private void checkQuadrilaterals(Cells cells, int cell, int[] vertices) {
        CellType type = cells.type(cell);
        for (int side = 0; side < type.facetCount(); side++) {
            if (type.facetType(side) != CellType.QUADRILATERAL || adjacency.neighbour(cell, side) != Adjacency.NONE) {
                continue;
            }
            for (int first = 0; first < 4; first++) {
                for (int k = 0; k < 3; k++) {
                    vertices[k] = cells.node(cell, type.facetNode(side, (first + k) % 4));
                }
                if (sets.find(vertices, 3) >= 0) {
                    throw new BadCellException(
                            cell,
                            "has a quadrilateral face that lies against a triangular face of a neighbour: tetrahedra can"
                                    + " meet only the triangles of prisms, and hexahedra only their quadrilaterals");
                }
            }
        }
    }

    /** Which way a facet's vertices run, as 0 or 1. Cells on opposite sides of it see opposite senses. */
    private static int sense(int[] vertices, int count) {
        int least = 0;
        for (int k = 1; k < count; k++) {
            least = vertices[k] < vertices[least] ? k : least;
        }
        boolean rising = count < 3 ? least == 0 : vertices[(least + 1) % count] < vertices[(least + count - 1) % count];
        return rising ? 1 : 0;
    }
}
