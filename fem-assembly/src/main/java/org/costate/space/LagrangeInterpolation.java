package org.costate.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import org.costate.element.Basis;
import org.costate.mesh.CellType;
import org.costate.mesh.ShapeFunctions;
import org.costate.part.Part;

/**
 * A Lagrange function of some degree, on the mesh as it was some refinements earlier, at every node of the owned cells.
 * Its own nodes are among those, and are called carriers.
 */
public final class LagrangeInterpolation {
    private final int[] start;
    private int[] masterDofs = new int[16];
    private double[] weights = new double[16];

    LagrangeInterpolation(Part part, int nodeCount, int degree, int levels) {
        start = new int[nodeCount + 1];
        int stride = part.cells().stride();
        int[] firstSeen = new int[nodeCount];
        int[] ancestorNodes = new int[(part.ownedCellCount() >> (part.dimension() * levels)) * stride];
        Map<CellType, double[][]> points = new EnumMap<>(CellType.class);
        for (CellType type : part.cells().distinctTypes()) {
            double[][] nodes = new double[type.nodeCount(part.cells().degree())][];
            Arrays.setAll(nodes, k -> Basis.node(type, k));
            points.put(type, nodes);
        }
        double[] point = new double[part.dimension()];
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            double[][] nodes = points.getOrDefault(part.type(cell), new double[0][]);
            for (int k = 0; k < nodes.length; k++) {
                firstSeen[part.node(cell, k)] = cell * stride + k;
                int same = levels == 0 ? k : indexOf(nodes, inAncestor(part, cell, k, levels, point));
                if (same >= 0) {
                    ancestorNodes[part.ancestor(cell, levels) * stride + same] = part.node(cell, k);
                }
            }
        }
        for (int node = 0; node < nodeCount; node++) {
            int cell = firstSeen[node] / stride;
            int k = firstSeen[node] % stride;
            ShapeFunctions functions = new ShapeFunctions(part.type(cell), degree);
            start[node + 1] = start[node];
            if (levels == 0 && k < functions.count()) {
                append(node, node, 1);
                continue;
            }
            inAncestor(part, cell, k, levels, point);
            for (int j = 0; j < functions.count(); j++) {
                append(node, ancestorNodes[part.ancestor(cell, levels) * stride + j], functions.value(j, point));
            }
        }
    }

    /** A node's terms are numbered from {@code start(node)} up to {@code start(node + 1)}. */
    public int start(int node) {
        return start[node];
    }

    public int masterDof(int term) {
        return masterDofs[term];
    }

    public double weight(int term) {
        return weights[term];
    }

    /** The carriers among some nodes. */
    BitSet carriersAmong(BitSet nodes) {
        BitSet found = new BitSet();
        for (int node = nodes.nextSetBit(0); node >= 0 && node < start.length - 1; node = nodes.nextSetBit(node + 1)) {
            found.set(node, masterDofs[start[node]] == node);
        }
        return found;
    }

    /** A copy of a nodal array in which every node of an owned cell has the value that the carriers give it. */
    public double[] apply(double[] values, int width) {
        double[] result = values.clone();
        for (int node = 0; node < start.length - 1; node++) {
            for (int c = 0; c < width; c++) {
                double sum = 0;
                for (int term = start[node]; term < start[node + 1]; term++) {
                    sum += weights[term] * values[masterDofs[term] * width + c];
                }
                result[node * width + c] = sum;
            }
        }
        return result;
    }

    /** The transpose of {@link #apply}, among the nodes of owned cells. */
    double[] applyTranspose(double[] values, int width) {
        double[] result = new double[values.length];
        for (int node = 0; node < start.length - 1; node++) {
            for (int term = start[node]; term < start[node + 1]; term++) {
                for (int c = 0; c < width; c++) {
                    result[masterDofs[term] * width + c] += weights[term] * values[node * width + c];
                }
            }
        }
        return result;
    }

    /** Reference coordinates of nodes are dyadic, so weights that should vanish do so exactly. */
    private void append(int node, int masterDof, double weight) {
        if (weight == 0) {
            return;
        }
        int term = start[node + 1]++;
        if (term == masterDofs.length) {
            masterDofs = Arrays.copyOf(masterDofs, 2 * term);
            weights = Arrays.copyOf(weights, 2 * term);
        }
        masterDofs[term] = masterDof;
        weights[term] = weight;
    }

    private static double[] inAncestor(Part part, int cell, int k, int levels, double[] point) {
        for (int axis = 0; axis < point.length; axis++) {
            point[axis] = part.type(cell).coordinate(k, axis);
        }
        part.toAncestor(cell, levels, point);
        return point;
    }

    private static int indexOf(double[][] nodes, double[] point) {
        int k = nodes.length - 1;
        while (k >= 0 && !Arrays.equals(nodes[k], point)) {
            k--;
        }
        return k;
    }
}
