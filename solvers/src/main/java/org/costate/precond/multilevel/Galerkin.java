package org.costate.precond.multilevel;

import java.util.stream.IntStream;
import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.Buckets;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.linalg.sparse.RowCollector;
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
    /** That of A P. */
    private final Pattern image;

    private final boolean keepsImage;
    /** The links of P that lead to each coarse point, and the fine point of each link. */
    private final Buckets links;

    private final int[] child;

    private final Pattern pattern;
    /** For each coarse point, whether it is a multiplier. */
    private final boolean[] multipliers;

    private final boolean narrowMultipliers;
    private final int[] where;
    private final double[] block = new double[9];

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
        child = new int[p.parents.length];
        multipliers = new boolean[p.coarse.points()];
        for (int point = 0; point < p.fine.points(); point++) {
            for (int link = p.start[point]; link < p.start[point + 1]; link++) {
                child[link] = point;
                multipliers[p.parents[link]] = subdomain.isMultiplier(point);
            }
        }
        narrowMultipliers = IntStream.range(0, multipliers.length)
                .noneMatch(point -> multipliers[point] && p.coarse.size(point) > 1);
        image = Pattern.of(p.fine.withoutGhosts(), p.coarse, this::parentsOfNeighbours);
        links = Buckets.of(p.coarse.points(), p.parents);
        pattern = Pattern.of(p.coarse, p.coarse, (row, out) -> links.forEach(row, link -> columns(child[link], out)));
        double[] entries = p.fine.comm()
                .sum(new double[] {image.entries(), subdomain.pattern().entries()});
        keepsImage = entries[0] < SPARSE_IMAGE * entries[1];
    }

    Pattern pattern() {
        return pattern;
    }

    /** @param pivots the diagonal of F, within a local vector */
    Products coarsen(DistributedMatrix submatrix, double[] pivots) {
        DistributedMatrix product = new DistributedMatrix(image);
        DistributedMatrix coarse = new DistributedMatrix(pattern);
        for (int point = 0; point < p.fine.ownedPoints(); point++) {
            interpolateRow(point, submatrix.values(), product.values());
        }
        for (int row = 0; row < p.coarse.points(); row++) {
            pattern.locate(row, where);
            for (int at = links.start(row); at < links.start(row + 1); at++) {
                int link = links.member(at);
                if (child[link] < condensed.length) {
                    restrictRow(link, product.values(), coarse.values());
                }
                if (multipliers[row]) {
                    condenseNeighbours(link, submatrix.values(), pivots, coarse.values());
                }
            }
        }
        return new Products(coarse, keepsImage ? product : null);
    }

    private void columns(int point, RowCollector out) {
        Pattern graph = subdomain.pattern();
        if (point < condensed.length) {
            image.addRow(point, out);
        }
        for (int k = graph.start(point); subdomain.isMultiplier(point) && k < graph.start(point + 1); k++) {
            int other = graph.column(k);
            if (other < condensed.length && condensed[other]) {
                for (int m = image.start(other); m < image.start(other + 1); m++) {
                    if (multipliers[image.column(m)]) {
                        out.accept(image.column(m));
                    }
                }
            }
        }
    }

    private void parentsOfNeighbours(int point, RowCollector out) {
        Pattern graph = subdomain.pattern();
        for (int k = graph.start(point); k < graph.start(point + 1); k++) {
            out.acceptAll(p.parents, p.start[graph.column(k)], p.start[graph.column(k) + 1]);
        }
    }

    /** One row of A P: each block of A is spread over the parents of its column. */
    private void interpolateRow(int point, double[] a, double[] product) {
        Pattern graph = subdomain.pattern();
        image.locate(point, where);
        int height = p.fine.size(point);
        int from = graph.blockPosition(point, graph.start(point));
        for (int k = graph.start(point), end = graph.start(point + 1); k != end; k++) {
            int column = graph.column(k);
            int depth = p.fine.size(column);
            for (int link = p.start[column], last = p.start[column + 1]; link != last; link++) {
                int parent = p.parents[link];
                if (p.isScalar(link)) {
                    Blocks.add(height * depth, p.weights[link], a, from, product, where[parent]);
                } else {
                    Blocks.addProduct(
                            height,
                            depth,
                            p.coarse.size(parent),
                            1,
                            a,
                            from,
                            p.blocks[link],
                            0,
                            product,
                            where[parent]);
                }
            }
            from += height * depth;
        }
    }

    /** Adds a link's transpose times its child's row of A P to the coarse row that has been located. */
    private void restrictRow(int link, double[] product, double[] coarse) {
        int point = child[link];
        int depth = p.fine.size(point);
        int height = p.coarse.size(p.parents[link]);
        boolean scalar = p.isScalar(link);
        for (int i = 0; !scalar && i < height * depth; i++) {
            block[i % height * depth + i / height] = p.blocks[link][i];
        }
        int from = image.blockPosition(point, image.start(point));
        for (int k = image.start(point), end = image.start(point + 1); k != end; k++) {
            int column = image.column(k);
            int width = p.coarse.size(column);
            if (scalar) {
                Blocks.add(depth * width, p.weights[link], product, from, coarse, where[column]);
            } else {
                Blocks.addProduct(height, depth, width, 1, block, 0, product, from, coarse, where[column]);
            }
            from += depth * width;
        }
    }

    /** Adds what the condensed neighbours of a multiplier, the link's child, give to the coarse row that has been located. */
    private void condenseNeighbours(int link, double[] a, double[] pivots, double[] coarse) {
        Pattern graph = subdomain.pattern();
        int point = child[link];
        int height = p.fine.size(point);
        for (int k = graph.start(point), end = graph.start(point + 1); k != end; k++) {
            int edge = graph.column(k);
            if (edge < condensed.length && condensed[edge]) {
                int depth = p.fine.size(edge);
                int from = graph.blockPosition(point, k);
                for (int b = 0; b < depth; b++) {
                    double factor = -p.weights[link] / pivots[p.fine.offset(edge) + b];
                    for (int at = b; at < height * depth; at += depth) {
                        block[at] = factor * a[from + at];
                    }
                }
                addMultiplierColumns(edge, height, a, coarse);
            }
        }
    }

    /** Adds the block in hand times G(e, :) P. */
    private void addMultiplierColumns(int edge, int height, double[] a, double[] coarse) {
        Pattern graph = subdomain.pattern();
        int depth = p.fine.size(edge);
        for (int k = narrowMultipliers ? graph.firstNarrow(edge) : graph.start(edge), end = graph.start(edge + 1);
                k != end;
                k++) {
            int column = graph.column(k);
            if (subdomain.isMultiplier(column)) {
                for (int link = p.start[column], last = p.start[column + 1]; link != last; link++) {
                    Blocks.addProduct(
                            height,
                            depth,
                            p.fine.size(column),
                            p.weights[link],
                            block,
                            0,
                            a,
                            graph.blockPosition(edge, k),
                            coarse,
                            where[p.parents[link]]);
                }
            }
        }
    }
}
