package org.costate.precond.multilevel;

import java.util.function.IntConsumer;
import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.Buckets;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.schwarz.Subdomain;
import org.jspecify.annotations.Nullable;

/**
 * The coarse matrix Pᵀ A P, to which each rank contributes its owned rows of A.
 *
 * <p>Dropping the edge unknowns e of a saddle point [F G; B 0] leaves an unstable pair. Condensing them as if they were
 * bubbles makes it stable again: the multipliers' block gets -B(:, e) diag(F)⁻¹ G(e, :).
 */
final class Galerkin {
    /** Pᵀ A P, and the A P that it was made from if that is worth keeping. */
    record Products(DistributedMatrix matrix, @Nullable DistributedMatrix image) {}

    /** With a larger share of the entries of A than this, A P saves too little to repay its memory. */
    private static final double SPARSE_IMAGE = 0.7;

    private final Subdomain subdomain;
    private final Interpolation p;
    private final boolean[] condensed;
    private final @Nullable Pattern image;
    private final Pattern pattern;
    /** For each coarse point, whether it is a multiplier. */
    private final boolean[] multipliers;

    private final int[] where;
    private final double[] transposed = new double[9];

    /**
     * Collective.
     *
     * @param condensed for each owned point, whether it is a primal point to be condensed
     */
    Galerkin(Subdomain subdomain, Interpolation p, boolean[] condensed) {
        this.subdomain = subdomain;
        this.p = p;
        this.condensed = condensed;
        where = new int[p.coarse.points()];
        int[] child = new int[p.parents.length];
        multipliers = new boolean[p.coarse.points()];
        for (int point = 0; point < p.fine.points(); point++) {
            for (int link = p.start[point]; link < p.start[point + 1]; link++) {
                child[link] = point;
                multipliers[p.parents[link]] = subdomain.isMultiplier(point);
            }
        }
        Pattern product = Pattern.of(p.fine.withoutGhosts(), p.coarse, this::parentsOfNeighbours);
        Buckets links = Buckets.of(p.coarse.points(), p.parents);
        pattern = Pattern.of(
                p.coarse, p.coarse, (row, out) -> links.forEach(row, link -> columns(product, child[link], out)));
        double[] entries = p.fine.comm()
                .sum(new double[] {product.entries(), subdomain.pattern().entries()});
        image = entries[0] < SPARSE_IMAGE * entries[1] ? product : null;
    }

    Pattern pattern() {
        return pattern;
    }

    /** @param pivots the diagonal of F, within a local vector */
    Products coarsen(DistributedMatrix submatrix, double[] pivots) {
        Products products =
                new Products(new DistributedMatrix(pattern), image == null ? null : new DistributedMatrix(image));
        BlockRow row = new BlockRow(p);
        BlockRow column = new BlockRow(p);
        for (int point = 0; point < p.fine.ownedPoints(); point++) {
            addRow(point, submatrix, row, products);
            if (condensed[point]) {
                condense(point, submatrix, pivots, row, column, products.matrix());
            }
        }
        return products;
    }

    private void columns(Pattern product, int point, IntConsumer out) {
        Pattern graph = subdomain.pattern();
        if (point < condensed.length) {
            product.forEach(point, out);
        }
        for (int k = graph.start(point); subdomain.isMultiplier(point) && k < graph.start(point + 1); k++) {
            if (graph.column(k) < condensed.length && condensed[graph.column(k)]) {
                product.forEach(graph.column(k), column -> {
                    if (multipliers[column]) {
                        out.accept(column);
                    }
                });
            }
        }
    }

    private void parentsOfNeighbours(int point, IntConsumer out) {
        Pattern graph = subdomain.pattern();
        for (int k = graph.start(point); k < graph.start(point + 1); k++) {
            int neighbour = graph.column(k);
            for (int link = p.start[neighbour]; link < p.start[neighbour + 1]; link++) {
                out.accept(p.parents[link]);
            }
        }
    }

    private void addRow(int point, DistributedMatrix submatrix, BlockRow row, Products products) {
        Pattern graph = subdomain.pattern();
        int height = p.fine.size(point);
        row.clear();
        for (int k = graph.start(point); k < graph.start(point + 1); k++) {
            row.add(graph.column(k), height, submatrix.values(), graph.blockPosition(point, k));
        }
        if (products.image() != null) {
            addTo(products.image(), point, 1, row);
        }
        for (int link = p.start[point]; link < p.start[point + 1]; link++) {
            if (p.blocks[link].length == 0) {
                addTo(products.matrix(), p.parents[link], p.weights[link], row);
            } else {
                addToRotation(products.matrix(), p.parents[link], p.blocks[link], row);
            }
        }
    }

    /** Adds the transpose of a block of P times the row. */
    private void addToRotation(DistributedMatrix matrix, int rotation, double[] block, BlockRow row) {
        int height = p.coarse.size(rotation);
        int depth = block.length / height;
        for (int i = 0; i < block.length; i++) {
            transposed[i % height * depth + i / height] = block[i];
        }
        matrix.pattern().locate(rotation, where);
        for (int k = 0; k < row.count; k++) {
            int column = row.columns[k];
            Blocks.addProduct(
                    height,
                    depth,
                    p.coarse.size(column),
                    1,
                    transposed,
                    0,
                    row.values,
                    9 * k,
                    matrix.values(),
                    where[column]);
        }
    }

    private void addTo(DistributedMatrix matrix, int point, double weight, BlockRow row) {
        int height = matrix.pattern().rows().size(point);
        matrix.pattern().locate(point, where);
        for (int k = 0; k < row.count; k++) {
            int column = row.columns[k];
            BlockRow.add(height * p.coarse.size(column), weight, row.values, 9 * k, matrix.values(), where[column]);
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
