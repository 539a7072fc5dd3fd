package org.costate.schwarz;

import org.costate.sparse.DistributedMatrix;
import org.costate.sparse.Layout;
import org.costate.sparse.Pattern;

/**
 * Artificial diffusion that keeps an incomplete factorisation stable under strong convection: a graph Laplacian whose
 * weights follow the skew part of each primal field's own block. A symmetric matrix is left as it is.
 */
public final class Upwinding {
    private Upwinding() {}

    public static void add(Subdomain subdomain, DistributedMatrix matrix, double[] signs, double share) {
        Layout layout = subdomain.layout();
        Pattern pattern = subdomain.pattern();
        double[] values = matrix.values();
        int[] field = subdomain.field();

        int[] diagonal = new int[layout.points()];
        for (int point = 0; point < diagonal.length; point++) {
            diagonal[point] = pattern.position(point, point);
        }
        for (int point = 0; point < diagonal.length; point++) {
            int size = layout.size(point);
            double sign = Math.signum(signs[field[point]]);
            for (int k = pattern.start(point); !subdomain.isMultiplier(point) && k < pattern.start(point + 1); k++) {
                int other = pattern.column(k);
                if (other > point && field[other] == field[point]) {
                    int there = pattern.blockPosition(point, k);
                    int back = pattern.mirror(k);
                    for (int i = 0; i < size * size; i += size + 1) {
                        double weight = sign * share * Math.abs(values[there + i] - values[back + i]) / 2;
                        values[there + i] -= weight;
                        values[back + i] -= weight;
                        values[diagonal[point] + i] += weight;
                        values[diagonal[other] + i] += weight;
                    }
                }
            }
        }
    }
}
