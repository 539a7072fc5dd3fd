package org.costate.precond.multilevel;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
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
        Arrays.setAll(diagonal, p -> Math.abs(Blocks.meanDiagonal(layout.size(p), values, graph.position(p, p))));
        long[] held = new long[root.length];
        for (int point = 0; point < root.length; point++) {
            double sign = Math.signum(signs[subdomain.field()[point]]);
            double couplings = 0;
            double least = Double.POSITIVE_INFINITY;
            for (int k = graph.start(point); k < graph.start(point + 1); k++) {
                if (isPeer(point, graph.column(k))) {
                    couplings += Math.max(0, coupling(point, k, values, sign)) / 2;
                    least = Math.min(least, diagonal[graph.column(k)]);
                }
            }
            held[point] = !subdomain.isMultiplier(point) && diagonal[point] > DOMINANT * (couplings + least) ? 1 : 0;
        }
        long[] all = layout.labels(held);
        for (int point = 0; point < all.length; point++) {
            excluded[point] = all[point] == 1 || Rotations.isRotation(layout.key(point));
        }
    }

    /** The sum of a block's mean diagonal and its mirror's, which is positive for a Laplacian. */
    private double coupling(int point, int block, double[] values, double sign) {
        int size = layout.size(point);
        return -sign
                * (Blocks.meanDiagonal(size, values, graph.blockPosition(point, block))
                        + Blocks.meanDiagonal(size, values, graph.mirror(block)));
    }

    /** Only couplings like a Laplacian's count. A row without any is tied equally to all its neighbours in the field. */
    private void measure(int point, double[] values, double sign) {
        int size = layout.size(point);
        double strongest = 0;
        double total = 0;
        for (int k = graph.start(point); k < graph.start(point + 1); k++) {
            if (isPeer(point, graph.column(k))) {
                strength[k] = coupling(point, k, values, sign);
                strongest = Math.max(strongest, strength[k]);
                total += strength[k];
            }
        }
        double diagonal = 2 * sign * Blocks.meanDiagonal(size, values, graph.position(point, point));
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
        long[] rootKey = layout.labels(IntStream.range(0, root.length)
                .mapToLong(point -> layout.key(root[point] < 0 ? point : root[point]))
                .toArray());
        long[] hasRoot =
                layout.labels(Arrays.stream(root).mapToLong(r -> r < 0 ? 0 : 1).toArray());
        int[] start = new int[root.length + 1];
        LongStream.Builder keys = LongStream.builder();
        IntStream.Builder owners = IntStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        record Parent(long key, int owner) {}
        for (int point = 0; point < root.length; point++) {
            Map<Parent, Double> row = new LinkedHashMap<>();
            double total = 0;
            for (int k = graph.start(point); k < graph.start(point + 1); k++) {
                total += strength[k];
            }

            if (root[point] >= 0) {
                row.put(new Parent(rootKey[point], layout.owner(point)), 1 - SMOOTHING);
            }
            for (int k = graph.start(point); k < graph.start(point + 1); k++) {
                int other = graph.column(k);
                if (strength[k] > 0 && hasRoot[other] == 1) {
                    row.merge(
                            new Parent(rootKey[other], layout.owner(other)),
                            SMOOTHING * balanced[point] * strength[k] / total,
                            Double::sum);
                }
            }
            row.forEach((parent, weight) -> {
                keys.add(parent.key);
                owners.add(parent.owner);
                weights.add(weight);
            });
            start[point + 1] = start[point] + row.size();
        }
        return new Coarsening(
                start,
                keys.build().toArray(),
                owners.build().toArray(),
                weights.build().toArray());
    }
}
