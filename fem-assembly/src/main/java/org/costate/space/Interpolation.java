package org.costate.space;

import java.util.Arrays;
import java.util.BitSet;
import org.costate.element.FiniteElement;
import org.costate.element.Rule;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.part.Part;

/**
 * The values of one element's function at the nodes of another, as a sparse matrix. The function may belong to the mesh
 * as it was some refinements earlier. Its own nodes there are then nodes of this mesh too, and are called carriers.
 */
public final class Interpolation {
    /** Weights that should vanish do so to rounding, since a centre's reference coordinates are not dyadic. */
    private static final double ROUNDING = 1e-14;

    /** The source's node for function j in the ancestor of a cell, or on a side of that ancestor. */
    private interface Ancestors {
        int node(int cell, int side, int j);
    }

    private final int sourceSize;
    private final int[] start;
    private int[] sources = new int[16];
    private double[] weights = new double[16];

    private Interpolation(int sourceSize, int targetSize) {
        this.sourceSize = sourceSize;
        start = new int[targetSize + 1];
    }

    /** On one part, in its first so many cells. */
    static Interpolation within(DofMap source, DofMap target, int levels, int cells) {
        if (levels == 0) {
            return of(source, target, 0, cells, source::node);
        }
        Carriers carriers = new Carriers(source, levels, cells);
        Part part = source.part();
        int bits = part.dimension() * levels;
        return of(
                source, target, levels, cells, (cell, side, j) -> carriers.node(part.cellIds()[cell] >> bits, side, j));
    }

    /** From a coarser level of the same rank's part, in the owned cells. */
    public static Interpolation refining(DofMap coarse, DofMap fine) {
        Part part = fine.part();
        int levels = part.level() - coarse.part().level();
        return of(
                coarse,
                fine,
                levels,
                part.ownedCellCount(),
                (cell, side, j) -> coarse.node(part.ancestor(cell, levels), side, j));
    }

    /** To a coarser level: each node of its owned cells takes the value of its carrier. */
    public static Interpolation injecting(DofMap fine, DofMap coarse) {
        Part part = coarse.part();
        Carriers carriers = new Carriers(
                fine, fine.part().level() - part.level(), fine.part().ownedCellCount());
        int[] carrier = new int[coarse.size()];
        Arrays.fill(carrier, -1);
        coarse.forEach(
                part.ownedCellCount(),
                (cell, side, k, node) -> carrier[node] = carriers.node(part.cellIds()[cell], side, k));
        Interpolation result = new Interpolation(fine.size(), coarse.size());
        for (int node = 0; node < carrier.length; node++) {
            result.start[node + 1] = result.start[node];
            result.append(node, carrier[node], 1);
        }
        return result;
    }

    private static Interpolation of(DofMap source, DofMap target, int levels, int cells, Ancestors ancestors) {
        Part part = target.part();
        FiniteElement element = source.element();
        int[] facets = new int[target.size()];
        byte[] functions = new byte[facets.length];
        Arrays.fill(facets, -1);
        target.forEach(cells, (cell, side, k, node) -> {
            facets[node] = Facet.of(cell, side - Rule.INTERIOR);
            functions[node] = (byte) k;
        });
        Interpolation result = new Interpolation(source.size(), target.size());
        for (int node = 0; node < facets.length; node++) {
            result.start[node + 1] = result.start[node];
            if (facets[node] < 0) {
                continue;
            }
            int cell = Facet.cell(facets[node]);
            int side = Facet.side(facets[node]) + Rule.INTERIOR;
            CellType type = part.type(cell);
            if (levels == 0 && source.equals(target)) {
                result.append(node, node, 1);
                continue;
            }
            double[] point = target.reference(type, side, functions[node]);
            part.toAncestor(cell, levels, point);
            int ancestorSide = Carriers.ancestorSide(part, cell, side, levels);
            for (int j = 0; j < element.count(type); j++) {
                result.append(node, ancestors.node(cell, ancestorSide, j), element.value(type, j, point));
            }
        }
        return result;
    }

    /** A target node's terms are numbered from {@code start(node)} up to {@code start(node + 1)}. */
    public int start(int node) {
        return start[node];
    }

    public int source(int term) {
        return sources[term];
    }

    public double weight(int term) {
        return weights[term];
    }

    /** The source's nodes on which the values at some of the target's depend. */
    public BitSet sourcesOf(BitSet nodes) {
        BitSet found = new BitSet();
        nodes.stream()
                .forEach(node ->
                        Arrays.stream(sources, start[node], start[node + 1]).forEach(found::set));
        return found;
    }

    /** One component at one node of the target, from the source's nodal array. */
    public double value(int node, double[] values, int width, int component) {
        double sum = 0;
        for (int term = start[node]; term < start[node + 1]; term++) {
            sum += weights[term] * values[sources[term] * width + component];
        }
        return sum;
    }

    /** The target's nodal array. */
    public double[] apply(double[] values, int width) {
        double[] result = new double[(start.length - 1) * width];
        Arrays.setAll(result, at -> value(at / width, values, width, at % width));
        return result;
    }

    public double[] applyTranspose(double[] values, int width) {
        double[] result = new double[sourceSize * width];
        for (int node = 0; node < start.length - 1; node++) {
            for (int term = start[node]; term < start[node + 1]; term++) {
                for (int c = 0; c < width; c++) {
                    result[sources[term] * width + c] += weights[term] * values[node * width + c];
                }
            }
        }
        return result;
    }

    private void append(int node, int source, double weight) {
        if (source < 0 || Math.abs(weight) <= ROUNDING) {
            return;
        }
        int term = start[node + 1]++;
        if (term == sources.length) {
            sources = Arrays.copyOf(sources, 2 * term);
            weights = Arrays.copyOf(weights, 2 * term);
        }
        sources[term] = source;
        weights[term] = weight;
    }
}
