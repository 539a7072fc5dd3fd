package org.costate.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.LongStream;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.LayoutBuilder;
import org.costate.linalg.sparse.PointLists;

/** Lets the ranks that have a node, or a periodic image of it, agree on what they know of it. Its methods are collective. */
public final class NodeExchange {
    private final BitSet nodes;
    private final int[] points;
    private final Layout layout;

    NodeExchange(LocalMesh mesh, DofMap dofs, BitSet nodes, Periodicity periodicity) {
        this.nodes = nodes;
        points = new int[dofs.size()];
        LayoutBuilder builder = new LayoutBuilder(mesh.comm(), 1, nodes.cardinality());
        for (boolean owned : new boolean[] {true, false}) {
            nodes.stream().forEach(node -> {
                PeriodicSides.Node master = periodicity.master(mesh.name(dofs, node));
                int owner = master == null ? dofs.owner(node) : master.owner();
                if ((owner == mesh.comm().rank()) == owned) {
                    points[node] = builder.add(master == null ? mesh.name(dofs, node) : master.name(), owner, false);
                }
            });
        }
        layout = builder.build();
    }

    /** For a field that is not periodic: the nodes that this rank owns, in the order of its owned vectors. It is not collective. */
    public int[] owned() {
        int[] owned = new int[layout.ownedPoints()];
        nodes.stream().filter(node -> points[node] < owned.length).forEach(node -> owned[points[node]] = node);
        return owned;
    }

    /** The owned vector of the sums over the ranks of a nodal array. */
    public double[] sum(double[] nodal) {
        double[] local = new double[layout.points()];
        for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
            local[points[node]] += nodal[node];
        }
        return layout.summed(local);
    }

    /** The nodal array of an owned vector. */
    public double[] spread(double[] owned) {
        double[] local = layout.local(owned);
        double[] nodal = new double[points.length];
        nodes.stream().forEach(node -> nodal[node] = local[points[node]]);
        return nodal;
    }

    /** The nodes that some rank has marked. */
    public BitSet union(BitSet marked) {
        double[] marks = new double[layout.points()];
        marked.stream().filter(nodes::get).forEach(node -> marks[points[node]] = 1);
        double[] counts = layout.local(layout.summed(marks));
        BitSet union = new BitSet();
        nodes.stream().filter(node -> counts[points[node]] > 0).forEach(union::set);
        return union;
    }

    /** For each node that has any, the lists that all ranks have given for it, one after another. */
    public Map<Integer, long[]> gather(Map<Integer, long[]> lists) {
        long[][] byPoint = new long[layout.points()][];
        Arrays.fill(byPoint, new long[0]);
        ObjIntConsumer<long[]> append = (list, point) -> byPoint[point] = byPoint[point].length == 0
                ? list
                : LongStream.concat(Arrays.stream(byPoint[point]), Arrays.stream(list))
                        .toArray();
        lists.forEach((node, list) -> append.accept(list, points[node]));
        PointLists.toOwners(layout, point -> byPoint[point], append);
        PointLists.toGhosts(layout, point -> byPoint[point], (list, ghost) -> byPoint[ghost] = list);
        Map<Integer, long[]> gathered = new TreeMap<>();
        nodes.stream()
                .filter(node -> byPoint[points[node]].length > 0)
                .forEach(node -> gathered.put(node, byPoint[points[node]]));
        return gathered;
    }
}
