package org.costate.time.control;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;

/**
 * The entries of a symmetric matrix of whole vectors that join an unknown in space to itself, at the same or the next
 * knot. They are a tridiagonal matrix for each such unknown, and hold all of the stiffness that {@code dt} of a control gives.
 */
final class TimeLines {
    private final double[] diagonal;

    /** For each owned entry: the entry at the knot before, which is -1 at the first, and the matrix's value there. */
    private final int[] previous;

    private final double[] below;

    /** The owned entries, each after the one before it. */
    private final int[] order;

    /** The length of each entry's line. */
    private final int[] lengths;

    /** Collective. */
    TimeLines(ControlKnots knots, DistributedMatrix matrix) {
        Layout layout = knots.layout();
        diagonal = matrix.diagonal();
        previous = new int[diagonal.length];
        lengths = new int[diagonal.length];
        double[] local = new double[layout.localEntries()];
        IntStream.Builder entries = IntStream.builder();
        for (int point = 0; point < knots.spatialLayout().points(); point++) {
            int size = knots.spatialLayout().size(point);
            for (int knot = 0; knot < knots.basis(point).knots(); knot++) {
                int own = knots.point(point, knot);
                int before = knot == 0 ? -1 : knots.point(point, knot - 1);
                int position = before < 0 ? -1 : matrix.pattern().position(own, before);
                for (int c = 0; c < size; c++) {
                    int entry = layout.offset(own) + c;
                    local[entry] = position < 0 ? 0 : matrix.values()[position + c * (size + 1)];
                    if (entry < diagonal.length) {
                        previous[entry] = before < 0 ? -1 : layout.offset(before) + c;
                        lengths[entry] = knots.basis(point).knots();
                        entries.add(entry);
                    }
                }
            }
        }
        below = layout.summed(local);
        order = entries.build().toArray();
    }

    /** That of the whole matrix. */
    double[] diagonal() {
        return diagonal;
    }

    /**
     * A diagonal for {@link Regularisation#shiftScale}, which stays the same multiple of the mass matrix however
     * many knots there are. The stiffness along a line of n knots is n² times that, and counts so much less.
     */
    double[] scale() {
        double[] stiffness = new double[diagonal.length];
        for (int i : order) {
            if (previous[i] >= 0) {
                stiffness[i] += Math.max(0, -below[i]);
                stiffness[previous[i]] += Math.max(0, -below[i]);
            }
        }
        double[] scale = new double[diagonal.length];
        Arrays.setAll(scale, i -> Math.abs(diagonal[i] - stiffness[i]) + stiffness[i] / lengths[i] / lengths[i]);
        return scale;
    }

    /** The inverse of these entries plus a diagonal, by L D Lᵀ among the free entries. It is zero for the others. */
    LinearOperator inverse(double[] shift, boolean[] free) {
        double[] reciprocals = new double[diagonal.length];
        double[] factors = new double[diagonal.length];
        for (int i : order) {
            double own = diagonal[i] + shift[i];
            double factor = previous[i] < 0 ? 0 : below[i] * reciprocals[previous[i]];
            // Where the matrix is not definite the line is cut, so that the inverse still is.
            factors[i] = free[i] && own - factor * below[i] > 0 ? factor : 0;
            reciprocals[i] = free[i] && own > 0 ? 1 / (own - factors[i] * below[i]) : 0;
        }
        return LinearOperator.symmetric(diagonal.length, (b, x) -> {
            for (int i : order) {
                x[i] = factors[i] == 0 ? b[i] : b[i] - factors[i] * x[previous[i]];
            }
            Arrays.setAll(x, i -> x[i] * reciprocals[i]);
            for (int k = order.length - 1; k >= 0; k--) {
                int i = order[k];
                if (factors[i] != 0) {
                    x[previous[i]] -= factors[i] * x[i];
                }
            }
        });
    }
}
