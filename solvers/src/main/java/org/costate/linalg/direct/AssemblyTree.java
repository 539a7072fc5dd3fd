package org.costate.linalg.direct;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;
import org.costate.ordering.EliminationTree;
import org.costate.partition.Graph;

/**
 * The fronts that eliminate one rank's interior, in postorder. The last has no pivots: it sums the rank's Schur complement
 * on the points that it shares.
 */
final class AssemblyTree {
    // Costs in units of moving one number of a Schur complement to the parent's front.
    /** Of starting a front, in the factorisation and in some tens of solves. */
    private static final double FRONT_COST = 1000;
    /** Of storing one more number in L and one in U, and reading them in those solves. */
    private static final double ZERO_COST = 20;
    /** Of the arithmetic on a pair of zeros, for each row of its front. */
    private static final double ZERO_COST_PER_ROW = 1 / 16.0;

    private final List<Front> fronts = new ArrayList<>();
    private final int[] firstSlots;
    private final int[] frontOfPoint;
    private int slots;

    AssemblyTree(Pattern pattern, int[] interior, int[] shared) {
        Layout layout = pattern.rows();
        int[] points =
                IntStream.concat(Arrays.stream(interior), Arrays.stream(shared)).toArray();
        Graph graph = graph(pattern, points);
        EliminationTree tree = EliminationTree.of(graph, interior.length);
        int[] frontOfNode = amalgamate(tree, graph.weights());
        int count = frontOfNode[tree.size()] + 1;
        int[] starts = new int[count + 2];
        int[] children = new int[count];
        for (int node = 0; node < tree.size(); node++) {
            starts[frontOfNode[node] + 2]++;
            int parent = frontOfNode[tree.parent(node)];
            children[parent] += parent == frontOfNode[node] ? 0 : 1;
        }
        for (int front = 0; front < count; front++) {
            starts[front + 2] += starts[front + 1];
        }
        int[] order = IntStream.range(0, points.length).toArray();
        frontOfPoint = new int[layout.points()];
        Arrays.fill(frontOfPoint, count - 1);
        for (int node = 0; node < tree.size(); node++) {
            order[starts[frontOfNode[node] + 1]++] = tree.vertex(node);
            frontOfPoint[points[tree.vertex(node)]] = frontOfNode[node];
        }
        firstSlots = new int[layout.points()];
        Arrays.fill(firstSlots, -1);
        int[] offsets = new int[order.length + 1];
        for (int k = 0; k < order.length; k++) {
            firstSlots[points[order[k]]] = slots;
            slots += graph.weights()[order[k]];
            offsets[k + 1] = slots;
        }
        listFronts(graph, order, offsets, starts, children);
    }

    List<Front> fronts() {
        return fronts;
    }

    int slots() {
        return slots;
    }

    /** The slot of a point's first entry, which the others follow. It is -1 for a ghost that this rank does not touch. */
    int firstSlot(int point) {
        return firstSlots[point];
    }

    /** The first front that has the point as a row and column which are fully summed on this rank. */
    int frontOf(int point) {
        return frontOfPoint[point];
    }

    private static Graph graph(Pattern pattern, int[] points) {
        int[] vertexOf = new int[pattern.rows().points()];
        int[] weights = new int[points.length];
        int[] starts = new int[points.length + 1];
        for (int v = 0; v < points.length; v++) {
            vertexOf[points[v]] = v;
            weights[v] = pattern.rows().size(points[v]);
            starts[v + 1] = starts[v] + pattern.start(points[v] + 1) - pattern.start(points[v]);
        }
        int[] ends = new int[starts[points.length]];
        for (int v = 0; v < points.length; v++) {
            for (int e = starts[v], block = pattern.start(points[v]); e < starts[v + 1]; e++) {
                ends[e] = vertexOf[pattern.column(block++)];
            }
        }
        return Graph.symmetrised(starts, ends, weights);
    }

    /**
     * The front of each node and of the root. A node joins its parent if the zeros that this stores cost less than a front
     * of its own (Ashcraft and Grimes 1989).
     */
    private static int[] amalgamate(EliminationTree tree, int[] weights) {
        int root = tree.size();
        int[] pivots = new int[root];
        Arrays.setAll(pivots, node -> weights[tree.vertex(node)]);
        int[] firstChild = new int[root + 1];
        int[] sibling = new int[root];
        Arrays.fill(firstChild, -1);
        boolean[] joins = new boolean[root];
        int count = root;
        for (int node = 0; node < root; node++) {
            for (int child = firstChild[node]; child >= 0; child = sibling[child]) {
                long order = (long) pivots[node] + tree.border(node);
                long border = tree.border(child);
                double zeros = (double) (pivots[child] * (order - border));
                long stored = Trapezoid.stored((long) pivots[node] + pivots[child], order + pivots[child])
                        - Trapezoid.stored(pivots[node], order)
                        - Trapezoid.stored(pivots[child], pivots[child] + border);
                if (ZERO_COST * stored + ZERO_COST_PER_ROW * zeros * order <= FRONT_COST + border * border) {
                    joins[child] = true;
                    pivots[node] += pivots[child];
                    count--;
                }
            }
            // The child with the largest border adds the fewest zeros, so it is asked first.
            int first = firstChild[tree.parent(node)];
            if (first >= 0 && tree.border(first) > tree.border(node)) {
                sibling[node] = sibling[first];
                sibling[first] = node;
            } else {
                sibling[node] = first;
                firstChild[tree.parent(node)] = node;
            }
        }
        int[] fronts = new int[root + 1];
        fronts[root] = count;
        for (int node = root - 1; node >= 0; node--) {
            fronts[node] = joins[node] ? fronts[tree.parent(node)] : --count;
        }
        return fronts;
    }

    /** A front's border is what its children's borders and its pivots' neighbours hold of later vertices. */
    private void listFronts(Graph graph, int[] order, int[] offsets, int[] starts, int[] children) {
        int[] positions = new int[order.length];
        for (int k = 0; k < order.length; k++) {
            positions[order[k]] = k;
        }
        Deque<int[]> borders = new ArrayDeque<>();
        int[] listedBy = new int[order.length];
        int[] border = new int[order.length];
        int last = children.length - 1;
        for (int front = 0; front < last; front++) {
            int end = starts[front + 1];
            int size = 0;
            for (int child = 0; child < children[front]; child++) {
                for (int position : borders.pop()) {
                    if (position >= end && listedBy[position] != end) {
                        listedBy[position] = end;
                        border[size++] = position;
                    }
                }
            }
            for (int k = starts[front]; k < end; k++) {
                for (int e = graph.starts()[order[k]]; e < graph.starts()[order[k] + 1]; e++) {
                    int position = positions[graph.ends()[e]];
                    if (position >= end && listedBy[position] != end) {
                        listedBy[position] = end;
                        border[size++] = position;
                    }
                }
            }
            Arrays.sort(border, 0, size);
            borders.push(Arrays.copyOf(border, size));
            fronts.add(front(offsets, starts[front], end, borders.getFirst(), children[front]));
        }
        fronts.add(
                front(offsets, 0, 0, IntStream.range(starts[last], order.length).toArray(), children[last]));
    }

    private static Front front(int[] offsets, int from, int to, int[] border, int children) {
        int pivots = offsets[to] - offsets[from];
        int order = pivots;
        for (int position : border) {
            order += offsets[position + 1] - offsets[position];
        }
        int[] slots = new int[order];
        int at = 0;
        for (int slot = offsets[from]; slot < offsets[to]; slot++) {
            slots[at++] = slot;
        }
        for (int position : border) {
            for (int slot = offsets[position]; slot < offsets[position + 1]; slot++) {
                slots[at++] = slot;
            }
        }
        return new Front(slots, pivots, children);
    }
}
