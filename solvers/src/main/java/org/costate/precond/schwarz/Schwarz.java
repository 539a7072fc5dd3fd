package org.costate.precond.schwarz;

import java.util.Arrays;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.DistributedMatrix;

/** The symbolic part of one-level Schwarz with ILU(k), from which each new matrix is factored. */
public final class Schwarz {
    private final Subdomain subdomain;
    private final int points;
    private final FactorPattern elimination;

    /** Factors with little fill underestimate a multiplier's pivot, and so overshoot. This share of it is added. */
    private final double margin;

    /** @param overlapping whether to factor the whole subdomain or only its owned points */
    public Schwarz(Subdomain subdomain, int fill, boolean overlapping) {
        this.subdomain = subdomain;
        points = overlapping ? subdomain.layout().points() : subdomain.layout().ownedPoints();
        elimination = FactorPattern.of(subdomain, points, fill);
        margin = 0.016 * Math.max(0, 5 - fill);
    }

    /**
     * @param matrix the submatrix on the subdomain, which is changed
     * @param scales the {@link FieldScales}
     * @param guarded whether to keep every pivot near its expected value, for a matrix that is indefinite in places
     */
    public LinearOperator factor(DistributedMatrix matrix, Pivots pivots, double[] scales, boolean guarded) {
        pivots.restoreCutCoupling(subdomain, matrix, points, margin);
        double[] units = new double[subdomain.layout().points()];
        Arrays.setAll(
                units,
                point -> Math.scalb(1.0, Math.getExponent(scales[subdomain.field()[point]])));
        return Factorisation.of(elimination, matrix, pivots.entries(), units, guarded);
    }

    /** The entries of the factors. */
    public double entries() {
        return (double) elimination.forwards().entries()
                + elimination.backwards().entries();
    }
}
