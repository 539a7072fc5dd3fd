package org.costate.multilevel;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.costate.schwarz.Subdomain;
import org.costate.sparse.Blocks;
import org.costate.sparse.DistributedMatrix;
import org.costate.sparse.Groups;
import org.costate.sparse.Layout;
import org.costate.sparse.Pattern;

/**
 * The coarse matrix Pᵀ A P, to which each rank contributes its owned rows of A.
 *
 * <p>Dropping the edge unknowns e of a saddle point [F G; B 0] leaves an unstable pair. Condensing them as if they were
 * bubbles makes it stable again: the multipliers' block gets -B(:, e) diag(F)⁻¹ G(e, :).
 */
final class Galerkin {
    private final Subdomain subdomain;
    private final Interpolation p;
    private final boolean[] condensed;
    private final Pattern pattern;
    private final int[] where;

    /** @param condensed for each owned point, whether it is a primal point to be condensed */
    Galerkin(Subdomain subdomain, Interpolation p, boolean[] condensed) {
        this.subdomain = subdomain;
        this.p = p;
        this.condensed = condensed;
        where = new int[p.coarse.points()];
        int[] child = new int[p.parents.length];
        for (int point = 0; point < p.fine.points(); point++) {
            Arrays.fill(child, p.start[point], p.start[point + 1], point);
        }
        Groups links = Groups.of(p.coarse.points(), p.parents);
        pattern = Pattern.of(p.coarse, p.coarse, (row, out) -> links.forEach(row, link -> columns(child[link], out)));
    }

    Pattern pattern() {
        return pattern;
    }

    /** @param pivots the diagonal of F, within a local vector */
    DistributedMatrix coarsen(DistributedMatrix submatrix, double[] pivots) {
        DistributedMatrix coarse = new DistributedMatrix(pattern);
        BlockRow row = new BlockRow(p);
        BlockRow column = new BlockRow(p);
        for (int point = 0; point < p.fine.ownedPoints(); point++) {
            addRow(point, submatrix, row, coarse);
            if (condensed[point]) {
                condense(point, submatrix, pivots, row, column, coarse);
            }
        }
        return coarse;
    }

    private void columns(int point, IntConsumer out) {
        Pattern graph = subdomain.pattern();
        if (point < condensed.length) {
            parentsOfNeighbours(point, false, out);
        }
        for (int k = graph.start(point); subdomain.isMultiplier(point) && k < graph.start(point + 1); k++) {
            if (graph.column(k) < condensed.length && condensed[graph.column(k)]) {
                parentsOfNeighbours(graph.column(k), true, out);
            }
        }
    }

    private void parentsOfNeighbours(int point, boolean multipliersOnly, IntConsumer out) {
        Pattern graph = subdomain.pattern();
        for (int k = graph.start(point); k < graph.start(point + 1); k++) {
            int neighbour = graph.column(k);
            if (!multipliersOnly || subdomain.isMultiplier(neighbour)) {
                for (int link = p.start[neighbour]; link < p.start[neighbour + 1]; link++) {
                    out.accept(p.parents[link]);
                }
            }
        }
    }

    private void addRow(int point, DistributedMatrix submatrix, BlockRow row, DistributedMatrix coarse) {
        Pattern graph = subdomain.pattern();
        int height = p.fine.size(point);
        row.clear();
        for (int k = graph.start(point); k < graph.start(point + 1); k++) {
            row.add(graph.column(k), height, submatrix.values(), graph.blockPosition(point, k));
        }
        for (int link = p.start[point]; link < p.start[point + 1]; link++) {
            pattern.locate(p.parents[link], where);
            for (int k = 0; k < row.count; k++) {
                int column = row.columns[k];
                BlockRow.add(
                        height * p.coarse.size(column),
                        p.weights[link],
                        row.values,
                        9 * k,
                        coarse.values(),
                        where[column]);
            }
        }
    }

    private void condense(
            int point,
            DistributedMatrix submatrix,
            double[] pivots,
            BlockRow row,
            BlockRow column,
            DistributedMatrix coarse) {
        Pattern graph = subdomain.pattern();
        Layout layout = p.coarse;
        int depth = p.fine.size(point);
        row.clear();
        column.clear();
        for (int k = graph.start(point); k < graph.start(point + 1); k++) {
            int neighbour = graph.column(k);
            if (subdomain.isMultiplier(neighbour)) {
                row.add(neighbour, depth, submatrix.values(), graph.blockPosition(point, k));
                column.add(neighbour, depth, submatrix.values(), graph.mirror(k));
            }
        }
        for (int j = 0; j < row.count; j++) {
            int width = layout.size(row.columns[j]);
            for (int at = 0; at < depth * width; at++) {
                row.values[9 * j + at] /= pivots[p.fine.offset(point) + at / width];
            }
            for (int i = 0; i < column.count; i++) {
                int position = pattern.position(column.columns[i], row.columns[j]);
                Blocks.addProduct(
                        layout.size(column.columns[i]),
                        depth,
                        width,
                        -1,
                        column.values,
                        9 * i,
                        row.values,
                        9 * j,
                        coarse.values(),
                        position);
            }
        }
    }
}
