package org.costate.schwarz;

import java.util.Arrays;
import org.costate.operator.LinearOperator;
import org.costate.sparse.Layout;
import org.costate.sparse.UnitTriangle;

/**
 * Restricted additive Schwarz (Cai and Sarkis 1999) with the factors D (I - L) (I - U) of each subdomain: it solves on the
 * overlapping subdomain and keeps the owned part. The transpose starts from the owned part and adds up the overlaps.
 */
final class IncompleteLu implements LinearOperator {
    private final Layout layout;
    private final int[] order;
    private final double[] inversePivots;
    private final UnitTriangle lower;
    private final UnitTriangle upper;
    private final double[] local;
    private final double[] permuted;
    /** The place in a local vector of each permuted entry. */
    private final int[] place;

    IncompleteLu(Layout layout, int[] order, double[] inversePivots, UnitTriangle lower, UnitTriangle upper) {
        this.layout = layout;
        this.order = order;
        this.inversePivots = inversePivots;
        this.lower = lower;
        this.upper = upper;
        local = new double[layout.localEntries()];
        permuted = lower.newVector();
        place = new int[lower.pattern().rows().localEntries()];
        int next = 0;
        for (int point : order) {
            for (int a = 0; a < layout.size(point); a++) {
                place[next++] = layout.offset(point) + a;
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
        permute();
        divideByPivots(false);
        lower.solve(permuted);
        upper.solve(permuted);
        restore();
        System.arraycopy(local, 0, y, 0, rows());
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        System.arraycopy(x, 0, local, 0, rows());
        Arrays.fill(local, rows(), local.length, 0);
        permute();
        upper.solveTranspose(permuted);
        lower.solveTranspose(permuted);
        divideByPivots(true);
        restore();
        layout.beginAdd(local);
        System.arraycopy(local, 0, y, 0, rows());
        layout.endAdd(y);
    }

    private void permute() {
        for (int i = 0; i < place.length; i++) {
            permuted[i] = local[place[i]];
        }
    }

    private void restore() {
        for (int i = 0; i < place.length; i++) {
            local[place[i]] = permuted[i];
        }
    }

    private void divideByPivots(boolean transposed) {
        Layout steps = lower.pattern().rows();
        double[] x = permuted;
        double[] d = inversePivots;
        for (int step = 0; step < order.length; step++) {
            int i = steps.offset(step);
            int size = steps.size(step);
            int k = steps.width() * i;
            int down = transposed ? 1 : size;
            int across = transposed ? size : 1;
            double x0 = x[i];
            if (size == 1) {
                x[i] = d[k] * x0;
            } else if (size == 2) {
                x[i] = d[k] * x0 + d[k + across] * x[i + 1];
                x[i + 1] = d[k + down] * x0 + d[k + 3] * x[i + 1];
            } else {
                double x1 = x[i + 1];
                double x2 = x[i + 2];
                for (int a = 0; a < 3; a++, k += down) {
                    x[i + a] = d[k] * x0 + d[k + across] * x1 + d[k + 2 * across] * x2;
                }
            }
        }
    }
}
