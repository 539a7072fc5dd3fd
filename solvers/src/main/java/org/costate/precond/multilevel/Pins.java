package org.costate.precond.multilevel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.linalg.sparse.Layout;
import org.costate.precond.schwarz.Subdomain;

/**
 * Makes a sparse matrix with floating fields invertible, by doubling one pivot of each. For a consistent right-hand side the
 * solution is zero there, and so it also solves the singular equations.
 */
final class Pins {
    /** Pivots within this share of the greatest count as equal to it, so that rounding does not choose among them. */
    private static final double TIE = 0.999;

    private Pins() {}

    /** Collective: a copy of the shift with the pins. Each is where its field is stiffest, which keeps the matrix well conditioned. */
    static double[] added(Subdomain subdomain, double[] pivots, boolean[] floating, double[] shift) {
        Layout layout = subdomain.layout();
        double[] pinned = shift.clone();
        for (int field = 0; field < floating.length; field++) {
            int point = floating[field] ? stiffest(subdomain, pivots, field) : -1;
            for (int a = 0; point >= 0 && a < layout.size(point); a++) {
                pinned[layout.offset(point) + a] += pivots[layout.offset(point) + a];
            }
        }
        return pinned;
    }

    /** The point on the one rank that is chosen, and -1 on the others. */
    private static int stiffest(Subdomain subdomain, double[] pivots, int field) {
        Layout layout = subdomain.layout();
        int[] points = IntStream.range(0, layout.ownedPoints())
                .filter(point -> subdomain.field()[point] == field)
                .toArray();
        double greatest = layout.comm()
                .max(Arrays.stream(points)
                        .mapToDouble(point -> Math.abs(pivots[layout.offset(point)]))
                        .max()
                        .orElse(0));
        int chosen = Arrays.stream(points)
                .filter(point -> Math.abs(pivots[layout.offset(point)]) >= TIE * greatest)
                .findFirst()
                .orElse(-1);
        int rank = layout.comm().rank();
        return layout.comm().max(chosen < 0 ? -1 : rank) == rank ? chosen : -1;
    }
}
