package org.costate.time.control;

import java.util.function.IntBinaryOperator;
import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/** Makes matrices of whole vectors from those of spatial ones: Σ w φ(t) φ(t)ᵀ ⊗ A(t), for the functions φ of the knots. */
public record KnotMatrices(ControlKnots knots) {
    /** With room for each entry of a spatial pattern at all pairs of knots whose functions overlap. */
    public DistributedMatrix zeros(Pattern spatial) {
        Layout layout = knots.layout();
        int[][] places = places();
        int[] pointOf = places[0];
        int[] knotOf = places[1];
        return new DistributedMatrix(Pattern.of(layout, layout, (row, columns) -> {
            TimeBasis own = knots.basis(pointOf[row]);
            spatial.forEach(pointOf[row], column -> {
                TimeBasis other = knots.basis(column);
                int end = other.first(own.lastStep(knotOf[row])) + other.active();
                for (int knot = other.first(own.firstStep(knotOf[row])); knot < end; knot++) {
                    columns.accept(knots.point(column, knot));
                }
            });
        }));
    }

    /** Adds one term of the sum. The flags tell whether the rows and the columns are of time derivatives. */
    public void add(
            DistributedMatrix sum, DistributedMatrix spatial, TimeRule.Node at, boolean rowRate, boolean columnRate) {
        Pattern pattern = spatial.pattern();
        Layout layout = knots.spatialLayout();
        int step = at.step();
        for (int row = 0; row < layout.points(); row++) {
            TimeBasis left = knots.basis(row);
            for (int block = pattern.start(row); block < pattern.start(row + 1); block++) {
                int column = pattern.column(block);
                TimeBasis right = knots.basis(column);
                for (int a = left.first(step); a < left.first(step) + left.active(); a++) {
                    for (int b = right.first(step); b < right.first(step) + right.active(); b++) {
                        Blocks.add(
                                layout.size(row) * layout.size(column),
                                at.weight()
                                        * left.value(a, step, at.time(), rowRate)
                                        * right.value(b, step, at.time(), columnRate),
                                spatial.values(),
                                pattern.blockPosition(row, block),
                                sum.values(),
                                sum.pattern().position(knots.point(row, a), knots.point(column, b)));
                    }
                }
            }
        }
    }

    /**
     * The same matrix with the mass matrix of the hat functions lumped, which at most triples it. A Laplacian in space then
     * joins no two knots, so aggregation keeps the functions that are smooth in space and rough in time. The sums over time
     * of a row's entries tell the mass apart from a stiffness in time, whose sums are zero.
     */
    DistributedMatrix lumpedInTime(DistributedMatrix matrix) {
        Pattern pattern = matrix.pattern();
        DistributedMatrix lumped = new DistributedMatrix(pattern);
        lumped.add(1, matrix);
        int[][] places = places();
        for (int row = 0; row < knots.layout().points(); row++) {
            TimeBasis basis = knots.basis(places[0][row]);
            int knot = places[1][row];
            for (int block = pattern.start(row); block < pattern.start(row + 1) && basis.linear(); block++) {
                int column = pattern.column(block);
                if (places[1][column] == knot && knots.basis(places[0][column]).equals(basis)) {
                    lump(matrix, lumped, places[0][row], places[0][column], knot);
                }
            }
        }
        return lumped;
    }

    /** Each of an interval's two knots moves half of that interval's share from beside the diagonal to it. */
    private void lump(DistributedMatrix matrix, DistributedMatrix lumped, int row, int column, int knot) {
        TimeBasis basis = knots.basis(row);
        int size = knots.spatialLayout().size(row) * knots.spatialLayout().size(column);
        IntBinaryOperator position = (a, b) -> matrix.pattern().position(knots.point(row, a), knots.point(column, b));
        int from = Math.max(0, knot - 1);
        int to = Math.min(basis.intervals(), knot + 1);
        double[] sum = new double[size];
        for (int other = from; other <= to; other++) {
            Blocks.add(size, 1.0 / (6 * (to - from)), matrix.values(), position.applyAsInt(knot, other), sum, 0);
        }
        for (int first = from; first < to; first++) {
            for (int corner = 0; corner < 4; corner++) {
                int a = first + corner / 2;
                int b = first + corner % 2;
                Blocks.add(size, a == b ? 1 : -1, sum, 0, lumped.values(), position.applyAsInt(a, b));
            }
        }
    }

    /** For each point of a whole vector, its spatial point, and then its knot. */
    private int[][] places() {
        int[][] places = new int[2][knots.layout().points()];
        for (int point = 0; point < knots.spatialLayout().points(); point++) {
            for (int knot = 0; knot < knots.basis(point).knots(); knot++) {
                places[0][knots.point(point, knot)] = point;
                places[1][knots.point(point, knot)] = knot;
            }
        }
        return places;
    }

    /** That of a form which is taken at the end, or which holds constant controls alone. */
    public DistributedMatrix atEnd(DistributedMatrix spatial) {
        if (knots.layout().equals(knots.spatialLayout())) {
            return spatial;
        }
        TimeBasis any = knots.distinctBases().get(0);
        DistributedMatrix whole = zeros(spatial.pattern());
        add(whole, spatial, new TimeRule.Node(any.steps() - 1, any.end(), 1), false, false);
        return whole;
    }
}
