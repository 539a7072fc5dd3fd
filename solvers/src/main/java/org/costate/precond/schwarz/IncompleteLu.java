package org.costate.precond.schwarz;

import java.util.Arrays;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Substitution;

/**
 * Restricted additive Schwarz (Cai and Sarkis 1999) with the factors D (I - L) (I - U) C⁻¹ of each subdomain: it solves on the
 * overlapping subdomain and keeps the owned part. The transpose starts from the owned part and adds up the overlaps.
 */
final class IncompleteLu implements LinearOperator {
    private final Layout layout;
    private final Substitution forwards;
    private final Substitution backwards;
    private final int[] offsets;
    private final int width;
    private final double[] inversePivots;
    private final float[] lower;
    private final float[] upper;
    private float[] lowerTransposed = {};
    private float[] upperTransposed = {};
    private final double[] local;
    private final double[] permuted;
    /** The place in a local vector of each permuted entry. */
    private final int[] place;

    /** C, for each permuted entry. */
    private final double[] units;

    IncompleteLu(
            Layout layout,
            FactorPattern elimination,
            double[] pointUnits,
            double[] inversePivots,
            float[] lower,
            float[] upper) {
        this.layout = layout;
        forwards = elimination.forwards();
        backwards = elimination.backwards();
        offsets = elimination.offsets();
        width = elimination.width();
        this.inversePivots = inversePivots;
        this.lower = lower;
        this.upper = upper;
        local = new double[layout.localEntries()];
        permuted = forwards.newVector();
        place = elimination.places();
        units = new double[place.length];
        int next = 0;
        for (int point : elimination.order()) {
            for (int a = 0; a < layout.size(point); a++) {
                units[next++] = pointUnits[point];
            }
        }
    }

    @Override
    public int rows() {
        return layout.ownedEntries();
    }

    @Override
    public int columns() {
        return rows();
    }

    @Override
    public void apply(double[] x, double[] y) {
        layout.beginFetch(x);
        System.arraycopy(x, 0, local, 0, rows());
        layout.endFetch(local);
        divideByPivots(local, permuted, false);
        forwards.solve(lower, permuted);
        backwards.solve(upper, permuted);
        restore();
        System.arraycopy(local, 0, y, 0, rows());
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        if (lowerTransposed.length == 0) {
            lowerTransposed = backwards.packTransposed(forwards, lower);
            upperTransposed = forwards.packTransposed(backwards, upper);
        }
        System.arraycopy(x, 0, local, 0, rows());
        Arrays.fill(local, rows(), local.length, 0);
        permute();
        forwards.solve(upperTransposed, permuted);
        backwards.solve(lowerTransposed, permuted);
        divideByPivots(permuted, local, true);
        layout.beginAdd(local);
        System.arraycopy(local, 0, y, 0, rows());
        layout.endAdd(y);
    }

    private void permute() {
        for (int i = 0; i < place.length; i++) {
            permuted[i] = units[i] * local[place[i]];
        }
    }

    private void restore() {
        for (int i = 0; i < place.length; i++) {
            local[place[i]] = units[i] * permuted[i];
        }
    }

    /** Also permutes: from a local vector, or if transposed, back to one. */
    private void divideByPivots(double[] x, double[] y, boolean transposed) {
        double[] d = inversePivots;
        for (int step = 0; step < offsets.length - 1; step++) {
            int at = offsets[step];
            int size = offsets[step + 1] - at;
            int from = transposed ? at : place[at];
            int to = transposed ? place[at] : at;
            int k = width * at;
            int down = transposed ? 1 : size;
            int across = transposed ? size : 1;
            double x0 = x[from];
            if (size == 1) {
                y[to] = d[k] * x0;
            } else if (size == 2) {
                y[to] = d[k] * x0 + d[k + across] * x[from + 1];
                y[to + 1] = d[k + down] * x0 + d[k + 3] * x[from + 1];
            } else {
                double x1 = x[from + 1];
                double x2 = x[from + 2];
                y[to] = d[k] * x0 + d[k + across] * x1 + d[k + 2 * across] * x2;
                y[to + 1] = d[k + down] * x0 + d[k + 4] * x1 + d[k + down + 2 * across] * x2;
                y[to + 2] = d[k + 2 * down] * x0 + d[k + 2 * down + across] * x1 + d[k + 8] * x2;
            }
        }
    }
}
