package org.costate.part;

import java.util.Arrays;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.Incidence;
import org.costate.mesh.LongIndex;
import org.costate.mesh.ShapeFunctions;

/**
 * Collects the nodes of a part from lattice points in the cells of its patch.
 *
 * <p>The home of a node is the first unrefined cell that contains it. The home gives the node its id, its owner and its
 * coordinates, so all ranks agree on them to the last bit.
 */
final class NodeTable {
    private final Patch patch;
    private final Cells cells;
    private final Incidence incidence;
    private final ShapeFunctions[] linear = shapes(1);
    private final ShapeFunctions[] geometric;
    private final LongIndex ids;
    /** The part's number for each vertex of the patch that has been added, or -1. */
    private final int[] vertexNodes;

    private final double[] inCell;
    private final double[] inHome;
    private int[] owners = new int[16];
    private double[] coordinates;

    NodeTable(Patch patch) {
        this.patch = patch;
        cells = patch.cells();
        ids = new LongIndex(cells.nodeCount());
        incidence = Incidence.of(cells);
        geometric = shapes(cells.degree());
        vertexNodes = new int[cells.nodeCount()];
        Arrays.fill(vertexNodes, -1);
        inCell = new double[cells.dimension()];
        inHome = new double[cells.dimension()];
        coordinates = new double[owners.length * cells.dimension()];
    }

    /** The part's number for a point of the lattice in a cell of the patch. */
    int add(int cell, Lattice lattice, int point) {
        int face = lattice.faces()[point];
        if (Integer.bitCount(face) > 1) {
            return locate(cell, lattice, point);
        }
        int vertex = cells.node(cell, Integer.numberOfTrailingZeros(face));
        if (vertexNodes[vertex] < 0) {
            vertexNodes[vertex] = locate(cell, lattice, point);
        }
        return vertexNodes[vertex];
    }

    private int locate(int cell, Lattice lattice, int point) {
        int face = lattice.faces()[point];
        int home = firstCellOn(cell, face, false);
        System.arraycopy(lattice.points(), point * inCell.length, inCell, 0, inCell.length);
        // On a shared face, both cells weigh its vertices alike.
        Arrays.fill(inHome, 0);
        for (int rest = face; rest != 0; rest &= rest - 1) {
            int k = Integer.numberOfTrailingZeros(rest);
            double weight = linear[cells.types()[cell]].value(k, inCell);
            int there = cells.vertexIndex(home, cells.node(cell, k));
            for (int axis = 0; axis < inHome.length; axis++) {
                inHome[axis] += weight * cells.type(home).coordinate(there, axis);
            }
        }
        int count = ids.size();
        int node = ids.add(NodeId.of(patch.ids()[home], inHome));
        if (node == count) {
            place(node, home);
        }
        return node;
    }

    /** Whether a face of a cell, given as a bit for each of its vertices, is also a face of an owned cell. */
    boolean touchesOwned(int cell, int face) {
        return firstCellOn(cell, face, true) >= 0;
    }

    long[] ids() {
        return ids.keys();
    }

    int[] owners() {
        return Arrays.copyOf(owners, ids.size());
    }

    double[] coordinates() {
        return Arrays.copyOf(coordinates, ids.size() * cells.dimension());
    }

    private void place(int node, int home) {
        if (node == owners.length) {
            owners = Arrays.copyOf(owners, node + node / 2);
            coordinates = Arrays.copyOf(coordinates, owners.length * inHome.length);
        }
        owners[node] = patch.owners()[home];
        ShapeFunctions shapes = geometric[cells.types()[home]];
        // Summing differences from one node on the same face leaves a coordinate that is constant there unrounded.
        int anchor = -1;
        for (int k = 0; k < shapes.count(); k++) {
            double weight = shapes.value(k, inHome);
            if (weight != 0) {
                int from = cells.node(home, k);
                for (int axis = 0; axis < inHome.length; axis++) {
                    double x = cells.coordinate(from, axis);
                    coordinates[node * inHome.length + axis] +=
                            anchor < 0 ? x : weight * (x - cells.coordinate(anchor, axis));
                }
                anchor = anchor < 0 ? from : anchor;
            }
        }
    }

    private int firstCellOn(int cell, int face, boolean ownedOnly) {
        int pivot = -1;
        for (int rest = face; rest != 0; rest &= rest - 1) {
            int vertex = cells.node(cell, Integer.numberOfTrailingZeros(rest));
            pivot = pivot < 0 || incidence.count(vertex) < incidence.count(pivot) ? vertex : pivot;
        }
        for (int i = 0; i < incidence.count(pivot); i++) {
            int other = incidence.cell(pivot, i);
            if ((!ownedOnly || patch.owners()[other] == patch.rank()) && shares(cell, face, pivot, other)) {
                return other;
            }
        }
        return -1;
    }

    private boolean shares(int cell, int face, int pivot, int other) {
        for (int rest = face; rest != 0; rest &= rest - 1) {
            int vertex = cells.node(cell, Integer.numberOfTrailingZeros(rest));
            if (vertex != pivot && cells.vertexIndex(other, vertex) < 0) {
                return false;
            }
        }
        return true;
    }

    private static ShapeFunctions[] shapes(int degree) {
        return Arrays.stream(CellType.values())
                .map(type -> new ShapeFunctions(type, degree))
                .toArray(ShapeFunctions[]::new);
    }
}
