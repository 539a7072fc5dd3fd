package org.costate.time.control;

import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/** Makes matrices of whole vectors from those of spatial ones: Σ w φ(t) φ(t)ᵀ ⊗ A(t), for the functions φ of the knots. */
public record KnotMatrices(ControlKnots knots) {
    /** With room for each entry of a spatial pattern at all pairs of knots whose functions overlap. */
    public DistributedMatrix zeros(Pattern spatial) {
        Layout layout = knots.layout();
        int[] pointOf = new int[layout.points()];
        int[] knotOf = new int[layout.points()];
        for (int point = 0; point < knots.spatialLayout().points(); point++) {
            for (int knot = 0; knot < knots.basis(point).knots(); knot++) {
                pointOf[knots.point(point, knot)] = point;
                knotOf[knots.point(point, knot)] = knot;
            }
        }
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
