package org.costate.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.element.FiniteElement;
import org.costate.element.ReferenceCell;
import org.costate.element.Rule;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.mesh.Limits;
import org.costate.mesh.ShapeFunctions;
import org.costate.part.Part;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the nodes of an element on a part, from its cells. A node that cells share has the number of the mesh node that
 * it lies at, so all continuous elements agree on it. The nodes that belong to one cell come after those. On a boundary,
 * a discontinuous element has nodes for each facet instead.
 */
public final class DofMap {
    /** Hears of a node, which is that of function k in a cell, or on a side of it. */
    public interface Visitor {
        void accept(int cell, int side, int k, int node);
    }

    /** Set in the id of a node that no cell shares. The ids of the mesh's nodes are smaller. */
    private static final long OWN_ID = 1L << 62;

    /** An id holds a reference coordinate in sixteenths. */
    private static final int COORDINATE_BITS = 5;

    private final Part part;
    private final FiniteElement element;

    /** The {@link Facet}s in ascending order, or null for a map of cells. */
    private final int @Nullable [] facets;

    /** The element's functions, by the ordinal of a type of cell that occurs. */
    private final int[] counts = new int[CellType.values().length];

    private final Map<Integer, BitSet> nodesOfFirstCells = new HashMap<>();
    private final int stride;
    private final int[] table;
    private final int shared;

    /** For each node after the shared ones, its place in the table. */
    private final int[] places;

    private final double[] coordinates;

    public static DofMap onCells(Part part, FiniteElement element) {
        return new DofMap(part, element, null);
    }

    static DofMap onFacets(Part part, FiniteElement element, int[] facets) {
        return new DofMap(part, element, facets);
    }

    private DofMap(Part part, FiniteElement element, int @Nullable [] facets) {
        this.part = part;
        this.element = element;
        this.facets = facets;
        Set<CellType> types = part.cells().distinctTypes();
        types.forEach(type -> counts[type.ordinal()] = element.count(type));
        boolean likeMesh = types.stream()
                .allMatch(
                        type -> IntStream.range(0, element.count(type)).allMatch(k -> element.sharedAt(type, k) == k));
        boolean anyShared = types.stream()
                .anyMatch(type -> IntStream.range(0, element.count(type))
                        .anyMatch(k -> element.sharedAt(type, k) != FiniteElement.OWN));
        shared = anyShared ? part.nodeCount() : 0;
        stride = likeMesh
                ? part.cells().stride()
                : types.stream().mapToInt(element::count).max().orElse(0);
        table = likeMesh ? part.cells().nodes() : new int[rows() * stride];
        places = likeMesh ? new int[0] : fillTable();
        coordinates = new double[places.length * part.dimension()];
        for (int own = 0; own < places.length; own++) {
            locate(own);
        }
    }

    public FiniteElement element() {
        return element;
    }

    Part part() {
        return part;
    }

    /** Every node's number is below this. */
    public int size() {
        return shared + places.length;
    }

    public boolean isOnFacets() {
        return facets != null;
    }

    /** Whether a node is one of the mesh's. */
    public boolean isShared(int node) {
        return node < shared;
    }

    /** The node of function k in a cell, or -1. The side counts only for a map of facets. */
    public int node(int cell, int side, int k) {
        if (facets == null) {
            return table[cell * stride + k];
        }
        int row = side == Rule.INTERIOR ? -1 : Arrays.binarySearch(facets, Facet.of(cell, side));
        return row < 0 ? -1 : table[row * stride + k];
    }

    /** For a map of cells: the nodes, with {@link #stride} entries for each cell. */
    public int[] table() {
        return table;
    }

    public int stride() {
        return stride;
    }

    /** Visits the nodes of the first so many cells, each once for every cell or facet that has it. */
    public void forEach(int cells, Visitor visitor) {
        for (int row = 0; row < rows() && cell(row) < cells; row++) {
            int cell = cell(row);
            int side = side(row);
            for (int k = 0, count = counts[part.cells().types()[cell]]; k < count; k++) {
                if (table[row * stride + k] >= 0) {
                    visitor.accept(cell, side, k, table[row * stride + k]);
                }
            }
        }
    }

    /** The nodes of the first so many cells. */
    public BitSet nodes(int cells) {
        return (BitSet) nodesOfFirstCells
                .computeIfAbsent(cells, key -> marked(cells, null))
                .clone();
    }

    /** The nodes of some cells. */
    public BitSet nodes(BitSet cells) {
        return cells.nextClearBit(0) == cells.length() ? nodes(cells.length()) : marked(cells.length(), cells);
    }

    private BitSet marked(int cells, @Nullable BitSet chosen) {
        long[] words = new long[size() / Long.SIZE + 1];
        byte[] types = part.cells().types();
        for (int row = 0, rows = rows(); row < rows && cell(row) < cells; row++) {
            int count = chosen == null || chosen.get(cell(row)) ? counts[types[cell(row)]] : 0;
            for (int at = row * stride, end = at + count; at < end; at++) {
                if (table[at] >= 0) {
                    words[table[at] >> 6] |= 1L << table[at];
                }
            }
        }
        return BitSet.valueOf(words);
    }

    /** Where function k has its node. On a facet, a constant's is the facet's centre. */
    public double[] reference(CellType type, int side, int k) {
        return element.degree() == 0 ? ReferenceCell.centre(type, side) : element.node(type, k);
    }

    public double coordinate(int node, int axis) {
        return isShared(node) ? part.coordinate(node, axis) : coordinates[(node - shared) * part.dimension() + axis];
    }

    public double[] position(int node) {
        double[] position = new double[part.dimension()];
        Arrays.setAll(position, axis -> coordinate(node, axis));
        return position;
    }

    /** A rank that has the node in one of its owned cells. */
    public int owner(int node) {
        return isShared(node) ? part.nodeOwners()[node] : part.cellOwners()[cellOf(node)];
    }

    /** The cell of a node that is not shared. */
    public int cellOf(int node) {
        return cell(places[node - shared] / stride);
    }

    /**
     * What a stored run calls the node, whatever the partitioning: the mesh node's id, or else its cell, its side and its
     * reference coordinates.
     */
    public long id(int node) {
        if (isShared(node)) {
            return part.nodeIds()[node];
        }
        long id = facetKey(node);
        double[] point = reference(node);
        for (int axis = 0; axis < 3; axis++) {
            id = id << COORDINATE_BITS | (axis < point.length ? Math.round(16 * point[axis]) : 0);
        }
        return OWN_ID | id;
    }

    /** See {@link LocalMesh#name}. It is beyond the names of all shared nodes. */
    long ownName(int node) {
        return (Limits.MOST_REFINED_CELLS + facetKey(node)) * CellType.MOST_NODES + places[node - shared] % stride;
    }

    private long facetKey(int node) {
        return part.cellIds()[cellOf(node)] * 8 + side(places[node - shared] / stride) - Rule.INTERIOR;
    }

    private double[] reference(int node) {
        int place = places[node - shared];
        return reference(part.type(cellOf(node)), side(place / stride), place % stride);
    }

    private int[] fillTable() {
        Arrays.fill(table, -1);
        Map<Integer, int[]> traces = new HashMap<>();
        IntStream.Builder own = IntStream.builder();
        int next = shared;
        for (int row = 0; row < rows(); row++) {
            CellType type = part.type(cell(row));
            int side = side(row);
            for (int k : traces.computeIfAbsent(
                    8 * type.ordinal() + side, key -> ReferenceCell.trace(element, type, side))) {
                int at = element.sharedAt(type, k);
                table[row * stride + k] = at == FiniteElement.OWN ? next++ : part.node(cell(row), at);
                if (at == FiniteElement.OWN) {
                    own.add(row * stride + k);
                }
            }
        }
        return own.build().toArray();
    }

    private void locate(int own) {
        int cell = cellOf(shared + own);
        ShapeFunctions map = new ShapeFunctions(part.type(cell), part.curved() ? 2 : 1);
        double[] point = reference(shared + own);
        for (int k = 0; k < map.count(); k++) {
            double weight = map.value(k, point);
            for (int axis = 0; axis < point.length; axis++) {
                coordinates[own * point.length + axis] += weight * part.coordinate(part.node(cell, k), axis);
            }
        }
    }

    private int rows() {
        return facets == null ? part.cellCount() : facets.length;
    }

    private int cell(int row) {
        return facets == null ? row : Facet.cell(facets[row]);
    }

    private int side(int row) {
        return facets == null ? Rule.INTERIOR : Facet.side(facets[row]);
    }
}
