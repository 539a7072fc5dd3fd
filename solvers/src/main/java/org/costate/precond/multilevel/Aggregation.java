package org.costate.precond.multilevel;

import java.util.Arrays;
import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.schwarz.Subdomain;

/**
 * Coarsens each field by aggregates of a rank's owned points (Vaněk, Mandel and Brezina 1996). The interpolation is smoothed
 * by averaging over strong neighbours, which keeps positive weights whatever the matrix. It keeps constants too, except that it
 * falls towards a Dirichlet boundary: a jump there would overstate a wall's friction more on every level.
 */
final class Aggregation {
    private static final double STRONG = 0.25;
    private static final double SMOOTHING = 0.67;

    /** A row whose diagonal is this many times its couplings is solved by a smoother alone, to within the reciprocal. */
    private static final double DOMINANT = 16;

    /** Strengths are rounded to multiples of this, so that rounding errors break no tie on a regular mesh. */
    private static final double RESOLUTION = 0x1p-24;

    /** Only rotations have negative keys, and they are no roots. */
    private static final long NO_ROOT = -1;

    private final Subdomain subdomain;
    private final Layout layout;
    private final Pattern graph;
    /** For each block of an owned row, how strongly it ties two points of a field; zero if it is weak. */
    private final double[] strength;

    /** For each owned point, the share of its diagonal that its field's other points balance. A wall takes the rest. */
    private final double[] balanced;

    /** For each of the subdomain's points, whether it stays out of the aggregates and counts as a wall. */
    private final boolean[] excluded;

    private final int[] root;

    private Aggregation(Subdomain subdomain) {
        this.subdomain = subdomain;
        layout = subdomain.layout();
        graph = subdomain.pattern();
        strength = new double[graph.start(layout.ownedPoints())];
        balanced = new double[layout.ownedPoints()];
        excluded = new boolean[layout.points()];
        root = new int[layout.ownedPoints()];
        Arrays.fill(root, -1);
    }

    /**
     * Collective.
     *
     * @param signs for each field, a number with the sign of its diagonal
     */
    static Coarsening of(Subdomain subdomain, DistributedMatrix submatrix, double[] signs) {
        Aggregation aggregation = new Aggregation(subdomain);
        aggregation.exclude(submatrix.values(), signs);
        for (int point = 0; point < aggregation.root.length; point++) {
            aggregation.measure(
                    point, submatrix.values(), Math.signum(signs[subdomain.field()[point]]));
        }
        aggregation.seed();
        aggregation.attach();
        return aggregation.smoothed();
    }

    /** Collective. Rotations follow their translations, and a point that a penalty holds is as good as eliminated. */
    private void exclude(double[] values, double[] signs) {
        double[] diagonal = new double[layout.points()];
        Arrays.setAll(diagonal, p -> Math.abs(Blocks.meanDiagonal(layout.size(p), values, graph.diagonal(p))));
        long[] held = new long[root.length];
        for (int point = 0; point < root.length; point++) {
            double sign = Math.signum(signs[subdomain.field()[point]]);
            held[point] = couple(point, values, sign, diagonal) && !subdomain.isMultiplier(point) ? 1 : 0;
        }
        long[] all = layout.labels(held);
        for (int point = 0; point < all.length; point++) {
            excluded[point] = all[point] == 1 || Rotations.isRotation(layout.key(point));
        }
    }

    /**
     * Notes a row's couplings within its field, and tells whether its diagonal dominates them. A coupling is the sum of a block's
     * mean diagonal and its mirror's, signed so that it is positive for a Laplacian.
     */
    private boolean couple(int point, double[] values, double sign, double[] diagonal) {
        int size = layout.size(point);
        double couplings = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k = graph.start(point), end = graph.start(point + 1); k != end; k++) {
            if (isPeer(point, graph.column(k))) {
                strength[k] = -sign
                        * (Blocks.meanDiagonal(size, values, graph.blockPosition(point, k))
                                + Blocks.meanDiagonal(size, values, graph.mirror(k)));
                couplings += Math.max(0, strength[k]) / 2;
                least = Math.min(least, diagonal[graph.column(k)]);
            }
        }
        return diagonal[point] > DOMINANT * (couplings + least);
    }

    /** Only couplings like a Laplacian's count. A row without any is tied equally to all its neighbours in the field. */
    private void measure(int point, double[] values, double sign) {
        int size = layout.size(point);
        double strongest = 0;
        double total = 0;
        for (int k = graph.start(point); k < graph.start(point + 1); k++) {
            if (isPeer(point, graph.column(k))) {
                strongest = Math.max(strongest, strength[k]);
                total += strength[k];
            } else {
                strength[k] = 0;
            }
        }
        double diagonal = 2 * sign * Blocks.meanDiagonal(size, values, graph.diagonal(point));
        balanced[point] = diagonal > 0 && total < diagonal ? Math.max(0, total / diagonal) : 1;
        for (int k = graph.start(point); k < graph.start(point + 1); k++) {
            if (isPeer(point, graph.column(k))) {
                double share = strongest > RESOLUTION * Math.abs(diagonal) && Double.isFinite(strongest)
                        ? RESOLUTION * Math.rint(strength[k] / strongest / RESOLUTION)
                        : 1;
                strength[k] = share >= STRONG ? share : 0;
            }
        }
    }

    private boolean isPeer(int point, int other) {
        return other != point
                && !excluded[point]
                && !excluded[other]
                && subdomain.field()[other] == subdomain.field()[point];
    }

    /** A point whose strong owned neighbours are all free becomes the root of them. */
    private void seed() {
        for (int point = 0; point < root.length; point++) {
            boolean free = root[point] < 0;
            boolean tied = false;
            for (int k = graph.start(point); free && k < graph.start(point + 1); k++) {
                if (strength[k] > 0 && graph.column(k) < root.length) {
                    tied = true;
                    free = root[graph.column(k)] < 0;
                }
            }
            if (free && tied) {
                root[point] = point;
                for (int k = graph.start(point); k < graph.start(point + 1); k++) {
                    if (strength[k] > 0 && graph.column(k) < root.length) {
                        root[graph.column(k)] = point;
                    }
                }
            }
        }
    }

    /** The rest join their strongest seeded neighbour. A point without neighbours is left to the smoother. */
    private void attach() {
        int[] seeded = root.clone();
        for (int point = 0; point < root.length; point++) {
            double strongest = 0;
            for (int k = graph.start(point); seeded[point] < 0 && k < graph.start(point + 1); k++) {
                int other = graph.column(k);
                if (other < root.length && seeded[other] >= 0 && strength[k] > strongest) {
                    strongest = strength[k];
                    root[point] = seeded[other];
                } else if (root[point] < 0 && strength[k] > 0) {
                    root[point] = point;
                }
            }
        }
    }

    private Coarsening smoothed() {
        long[] own = new long[root.length];
        Arrays.setAll(own, point -> root[point] < 0 ? NO_ROOT : layout.key(root[point]));
        long[] rootKey = layout.labels(own);
        int[] start = new int[root.length + 1];
        Coarsening rows = new Coarsening(start, new long[0], new int[0], new double[0]);
        for (int point = 0; point < root.length; point++) {
            int most = start[point] + graph.start(point + 1) - graph.start(point);
            rows = most <= rows.keys().length ? rows : rows.withRoomFor(2 * most);
            smooth(point, rootKey, rows);
        }
        return rows;
    }

    /** Writes the point's row, which has room. */
    private void smooth(int point, long[] rootKey, Coarsening rows) {
        double total = 0;
        for (int k = graph.start(point), end = graph.start(point + 1); k != end; k++) {
            total += strength[k];
        }
        rows.start()[point + 1] = rows.start()[point];
        if (root[point] >= 0) {
            rows.add(point, rootKey[point], layout.owner(point), 1 - SMOOTHING);
        }
        for (int k = graph.start(point), end = graph.start(point + 1); k != end; k++) {
            int other = graph.column(k);
            if (strength[k] > 0 && rootKey[other] != NO_ROOT) {
                rows.add(point, rootKey[other], layout.owner(other), SMOOTHING * balanced[point] * strength[k] / total);
            }
        }
    }
}
