package org.costate.precond.schwarz;

import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;

/** The symbolic part of one-level Schwarz with ILU(k), from which each new matrix is factored. */
public final class Schwarz {
    private final Subdomain subdomain;
    private final int points;
    private final Elimination elimination;

    /** Factors with little fill underestimate a multiplier's pivot, and so overshoot. This share of it is added. */
    private final double margin;

    /** @param overlapping whether to factor the whole subdomain or only its owned points */
    public Schwarz(Subdomain subdomain, int fill, boolean overlapping) {
        this.subdomain = subdomain;
        points = overlapping ? subdomain.layout().points() : subdomain.layout().ownedPoints();
        elimination = Elimination.of(subdomain, points, fill);
        margin = 0.016 * Math.max(0, 5 - fill);
    }

    /**
     * @param matrix the submatrix on the subdomain, which is changed
     * @param guarded whether to keep every pivot near its expected value, for a matrix that is indefinite in places
     */
    public LinearOperator factor(DistributedMatrix matrix, Pivots pivots, boolean guarded) {
        restoreCutCoupling(matrix, pivots);
        return Factorisation.of(elimination, matrix, pivots.entries(), guarded);
    }

    /**
     * The cut takes primal neighbours from a multiplier, whose pivot may then vanish. Its diagonal gets what eliminating
     * them would have put there: -Σ B(i, j) G(j, i) / F(j, j) over the neighbours j outside.
     */
    private void restoreCutCoupling(DistributedMatrix matrix, Pivots pivots) {
        Layout layout = subdomain.layout();
        double[] inside = Pivots.coupling(subdomain, matrix, pivots.entries(), points, point -> point < points);

        for (int point = 0; point < points; point++) {
            if (subdomain.isMultiplier(point)) {
                int position = subdomain.pattern().position(point, point);
                for (int i = layout.offset(point); i < layout.offset(point + 1); i++) {
                    matrix.values()[position] -= (1 + margin) * pivots.coupling()[i] - inside[i];
                    position += layout.size(point) + 1;
                }
            }
        }
    }
}
