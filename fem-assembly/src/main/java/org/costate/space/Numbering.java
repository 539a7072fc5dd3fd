package org.costate.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.costate.form.Field;
import org.costate.form.Slot;
import org.costate.linalg.Fields;
import org.costate.linalg.sparse.Layout;
import org.costate.mesh.CellType;
import org.costate.part.Part;

/** Gives some nodes of some fields a point of a {@link Layout}. Several may share a point. */
public final class Numbering {
    private final Space space;
    private final Layout layout;
    private final int[][] points;

    /** By field and node; -1 where there is none, and an empty array for a field that has none here. */
    Numbering(Space space, Layout layout, int[][] points) {
        this.space = space;
        this.layout = layout;
        this.points = points;
    }

    /**
     * Collective. Numbers the chosen nodes of each field, node by node so that neighbours in the mesh stay near.
     *
     * @param shared whether ranks share the points, each of which then belongs to its node's owner or else to rank 0
     */
    public static Numbering of(Space space, BitSet[] nodes, boolean shared) {
        Part part = space.part();
        int rank = space.comm().rank();
        int count = Arrays.stream(nodes).mapToInt(BitSet::cardinality).sum();
        long[] keys = new long[count];
        int[] owners = new int[count];
        boolean[] wide = new boolean[count];
        int[][] points = new int[nodes.length][];
        Arrays.setAll(
                points,
                f -> nodes[f].isEmpty()
                        ? new int[0]
                        : absent(space, space.fields().get(f)));
        long[] names = names(part);
        int next = 0;
        for (boolean owned : new boolean[] {true, false}) {
            for (int node = 0; node < Math.max(1, space.nodeCount()); node++) {
                for (int f = 0; f < nodes.length; f++) {
                    if (!nodes[f].get(node)) {
                        continue;
                    }
                    Field field = space.fields().get(f);
                    int owner = !shared ? rank : field.degree() == 0 ? 0 : part.nodeOwners()[node];
                    if ((owner == rank) == owned) {
                        keys[next] = field.degree() == 0 ? f : names[node] * nodes.length + f;
                        owners[next] = owner;
                        wide[next] = field.vector();
                        points[f][node] = next++;
                    }
                }
            }
        }
        return new Numbering(space, Layout.of(space.comm(), part.dimension(), keys, owners, wide), points);
    }

    /** A node's id may fill a long, which leaves no room for the field. Its place in its first cell is as unique. */
    private static long[] names(Part part) {
        long[] names = new long[part.nodeCount()];
        Arrays.fill(names, Long.MAX_VALUE);
        for (int cell = 0; cell < part.cellCount(); cell++) {
            for (int k = part.type(cell).nodeCount(part.cells().degree()) - 1; k >= 0; k--) {
                int node = part.node(cell, k);
                names[node] = Math.min(names[node], part.cellIds()[cell] * CellType.MOST_NODES + k);
            }
        }
        return names;
    }

    static int[] absent(Space space, Field field) {
        int[] points = new int[field.degree() == 0 ? 1 : space.nodeCount()];
        Arrays.fill(points, -1);
        return points;
    }

    public Layout layout() {
        return layout;
    }

    /** Whether the slot's field may have points on this rank. */
    public boolean has(Slot slot) {
        return points[space.index(space.model().field(slot))].length > 0;
    }

    /** The point of a field at a node, or -1. */
    public int point(int field, int node) {
        return node < points[field].length ? points[field][node] : -1;
    }

    /** Where one component of a field lies in the owned vector. */
    public int[] ownedEntries(int field, int component) {
        return Arrays.stream(points[field])
                .filter(point -> point >= 0 && point < layout.ownedPoints())
                .map(point -> layout.offset(point) + component)
                .toArray();
    }

    /** The owned vector's fields, which are the given ones. */
    public Fields fields(List<Field> numbered) {
        int[] index = new int[layout.ownedEntries()];
        for (int f = 0; f < numbered.size(); f++) {
            for (int c = 0; c < numbered.get(f).components(); c++) {
                for (int entry : ownedEntries(space.index(numbered.get(f)), c)) {
                    index[entry] = f;
                }
            }
        }
        return new Fields(space.comm(), numbered.stream().map(Field::name).toArray(String[]::new), 0, index);
    }

    /** Adds a local vector to the nodal arrays of the fields. */
    public void addToNodes(double[] local, double[][] nodal) {
        for (int f = 0; f < points.length; f++) {
            int width = space.fields().get(f).components();
            for (int node = 0; node < points[f].length; node++) {
                for (int c = 0; c < width && points[f][node] >= 0; c++) {
                    nodal[f][node * width + c] += local[layout.offset(points[f][node]) + c];
                }
            }
        }
    }

    /** The transpose of {@link #addToNodes}: a new local vector. */
    public double[] fromNodes(double[][] nodal) {
        double[] local = new double[layout.localEntries()];
        for (int f = 0; f < points.length; f++) {
            int width = space.fields().get(f).components();
            for (int node = 0; node < points[f].length; node++) {
                for (int c = 0; c < width && points[f][node] >= 0; c++) {
                    local[layout.offset(points[f][node]) + c] += nodal[f][node * width + c];
                }
            }
        }
        return local;
    }

    /** The owned vector that has the values of some nodal arrays. */
    public double[] pick(double[][] nodal) {
        return Arrays.copyOf(fromNodes(nodal), layout.ownedEntries());
    }

    /** Collective: the nodal arrays of an owned vector, which are zero at other nodes. */
    public double[][] spread(double[] owned) {
        double[][] nodal = space.zeros();
        addToNodes(layout.local(owned), nodal);
        return nodal;
    }

    /** Collective: the owned vector of the sums over the ranks of some nodal arrays. */
    public double[] sum(double[][] nodal) {
        return layout.summed(fromNodes(nodal));
    }
}
