package org.costate.precond.multilevel;

import java.util.Arrays;
import java.util.List;
import org.costate.comm.Communicator;

/**
 * Makes a sparse matrix that annihilates some constants invertible, by doubling one pivot for each. For a consistent right-hand side the
 * solution is zero there, and so it also solves the singular equations.
 */
final class Pins {
    /** Pivots within this share of the greatest count as equal to it, so that rounding does not choose among them. */
    private static final double TIE = 0.999;

    private Pins() {}

    /**
     * Collective: a copy of the shift with the pins. Each is at the largest pivot, which keeps the matrix well conditioned.
     *
     * @param constants the owned entries of each. One that the shift reaches needs no pin
     */
    static double[] added(Communicator comm, List<int[]> constants, double[] pivots, double[] shift) {
        double[] pinned = shift.clone();
        for (int[] entries : constants) {
            if (comm.any(Arrays.stream(entries).anyMatch(i -> shift[i] != 0))) {
                continue;
            }
            double greatest = comm.max(Arrays.stream(entries)
                    .mapToDouble(i -> Math.abs(pivots[i]))
                    .max()
                    .orElse(0));
            int chosen = Arrays.stream(entries)
                    .filter(i -> Math.abs(pivots[i]) >= TIE * greatest)
                    .findFirst()
                    .orElse(-1);
            if (comm.max(chosen < 0 ? -1 : comm.rank()) == comm.rank()) {
                pinned[chosen] += pivots[chosen];
            }
        }
        return pinned;
    }
}
