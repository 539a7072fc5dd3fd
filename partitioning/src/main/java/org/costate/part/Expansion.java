package org.costate.part;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.mesh.CellNode;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.Facet;
import org.costate.mesh.Limits;

/** Makes a part from a patch: all the children of its owned cells, then the other children that touch those. */
final class Expansion {
    /** Of the heap while a part is built, for each entry of its table of cells. */
    private static final int BYTES_PER_ENTRY = 24;

    private final Patch patch;
    private final Cells coarse;
    private final int level;
    private final int degree;
    private final int pathBits;
    private final NodeTable nodes;
    /** By the ordinal of a type, for the types that occur. */
    private final Lattice[] lattices = new Lattice[CellType.values().length];
    /** By the ordinal of a type and a side: {@link Lattice#facetsOn}. */
    private final int[][][] sides = new int[lattices.length][][];
    /** By the ordinal of a type and a node, when first needed: {@link Lattice#nodesOn}. */
    private final int[][][] edgesAndVertices = new int[lattices.length][CellType.MOST_NODES][];
    /** The children of a patch's cell are the part's cells from its start to its end, in the order of their ids. */
    private final int[] starts;

    private final int[] ends;
    private final long[] cellIds;

    Expansion(Patch patch, int level, int degree) {
        this.patch = patch;
        this.level = level;
        this.degree = degree;
        coarse = patch.cells();
        pathBits = coarse.dimension() * level;
        nodes = new NodeTable(patch);
        for (CellType type : coarse.distinctTypes()) {
            Lattice lattice = Lattice.of(type, level, degree);
            lattices[type.ordinal()] = lattice;
            sides[type.ordinal()] = IntStream.range(0, type.facetCount())
                    .mapToObj(lattice::facetsOn)
                    .toArray(int[][]::new);
        }
        starts = new int[coarse.count()];
        ends = new int[coarse.count()];
        cellIds = chooseChildren();
        // The ghosts count too, since a CellNode has no room for a larger cell number.
        checkSize(cellIds.length, coarse.distinctTypes(), 0, degree);
    }

    static void checkSize(long coarseCells, Set<CellType> types, int level, int degree) {
        int dimension = types.stream().mapToInt(CellType::dimension).max().orElse(0);
        long cells = (long) Math.scalb((double) coarseCells, dimension * Math.min(level, Long.SIZE));
        Place place = Place.of("[mesh]");
        String what = "the " + cells + " cells of one partition";
        String advice = "lower mesh.refine or use more partitions";
        if (cells > Limits.MOST_CELLS) {
            throw new InputException(place, what + " pass the limit of " + Limits.MOST_CELLS + ": " + advice);
        }
        long bytes = cells * Cells.stride(types, degree) * BYTES_PER_ENTRY;
        Limits.checkHeap(bytes, place, what, advice + " on more executors, or raise their memory");
    }

    Part part() {
        int stride = Cells.stride(coarse.distinctTypes(), degree);
        byte[] types = new byte[cellIds.length];
        int[] owners = new int[cellIds.length];
        int[] table = new int[Math.multiplyExact(cellIds.length, stride)];
        int[] known = new int
                [coarse.distinctTypes().stream()
                        .mapToInt(type -> lattices[type.ordinal()].faces().length)
                        .max()
                        .orElse(0)];
        int[] ghosts = IntStream.range(0, coarse.count())
                .filter(cell -> patch.owners()[cell] != patch.rank() && starts[cell] < ends[cell])
                .toArray();
        for (int[] parents : new int[][] {patch.owned(), ghosts}) {
            for (int cell : parents) {
                Arrays.fill(types, starts[cell], ends[cell], coarse.types()[cell]);
                Arrays.fill(owners, starts[cell], ends[cell], patch.owners()[cell]);
                connectChildren(cell, table, stride, known);
            }
        }
        return new Part(
                patch.rank(),
                patch.size(),
                level,
                coarse.degree() == 2,
                new Cells(coarse.dimension(), degree, types, stride, table, nodes.coordinates()),
                patch.owned().length << pathBits,
                cellIds,
                owners,
                nodes.ids(),
                nodes.owners(),
                patch.regions().map(this::children),
                patch.boundaries().map(this::childFacets),
                patch.curves().map(this::childNodes),
                patch.points().map(this::childNodes),
                childFacets(patch.exterior()));
    }

    private long[] chooseChildren() {
        LongStream.Builder ids = LongStream.builder();
        int count = 0;
        for (int cell : patch.owned()) {
            starts[cell] = count;
            for (int child = 0; child < 1 << pathBits; child++, count++) {
                ids.add(id(cell, child));
            }
            ends[cell] = count;
        }
        for (int cell = 0; cell < coarse.count(); cell++) {
            if (patch.owners()[cell] != patch.rank() && hasOwnedVertex(cell)) {
                starts[cell] = count;
                for (int child = 0; child < 1 << pathBits; child++) {
                    if (touchesOwned(cell, child)) {
                        ids.add(id(cell, child));
                        count++;
                    }
                }
                ends[cell] = count;
            }
        }
        return ids.build().toArray();
    }

    private boolean hasOwnedVertex(int cell) {
        for (int k = 0; k < coarse.type(cell).vertexCount(); k++) {
            if (nodes.touchesOwned(cell, 1 << k)) {
                return true;
            }
        }
        return false;
    }

    private boolean touchesOwned(int cell, int child) {
        Lattice lattice = lattices[coarse.types()[cell]];
        int vertices = lattice.type().vertexCount();
        for (int k = 0; k < vertices; k++) {
            int face = lattice.faces()[lattice.point(child, k)];
            if (Integer.bitCount(face) < vertices && nodes.touchesOwned(cell, face)) {
                return true;
            }
        }
        return false;
    }

    /** Fills the children's rows of the table; {@code known} is room for the node at each point of the lattice. */
    private void connectChildren(int cell, int[] table, int stride, int[] known) {
        Lattice lattice = lattices[coarse.types()[cell]];
        Arrays.fill(known, -1);
        for (int row = starts[cell]; row < ends[cell]; row++) {
            int child = (int) (cellIds[row] - id(cell, 0));
            for (int k = 0; k < lattice.type().nodeCount(degree); k++) {
                int point = lattice.point(child, k);
                if (known[point] < 0) {
                    known[point] = nodes.add(cell, lattice, point);
                }
                table[row * stride + k] = known[point];
            }
        }
    }

    private int[] children(int[] cells) {
        BitSet children = new BitSet();
        for (int cell : cells) {
            children.set(starts[cell], ends[cell]);
        }
        return children.stream().toArray();
    }

    private int[] childFacets(int[] facets) {
        IntStream.Builder found = IntStream.builder();
        for (int facet : facets) {
            int cell = Facet.cell(facet);
            for (int childFacet : sides[coarse.types()[cell]][Facet.side(facet)]) {
                int row = row(cell, Facet.cell(childFacet));
                if (row >= 0) {
                    found.add(Facet.of(row, Facet.side(childFacet)));
                }
            }
        }
        return found.build().sorted().toArray();
    }

    private int[] childNodes(int[] cellNodes) {
        IntStream.Builder found = IntStream.builder();
        for (int member : cellNodes) {
            int cell = CellNode.cell(member);
            int node = CellNode.node(member);
            int[][] known = edgesAndVertices[coarse.types()[cell]];
            if (known[node] == null) {
                known[node] = lattices[coarse.types()[cell]].nodesOn(node);
            }
            for (int childNode : known[node]) {
                int row = row(cell, CellNode.cell(childNode));
                if (row >= 0) {
                    found.add(CellNode.of(row, CellNode.node(childNode)));
                }
            }
        }
        return found.build().sorted().toArray();
    }

    /** Negative if the part lacks this child. */
    private int row(int cell, int child) {
        return Arrays.binarySearch(cellIds, starts[cell], ends[cell], id(cell, child));
    }

    private long id(int cell, int child) {
        return (long) patch.ids()[cell] << pathBits | child;
    }
}
