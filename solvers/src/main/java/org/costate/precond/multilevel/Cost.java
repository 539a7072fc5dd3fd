package org.costate.precond.multilevel;

import org.costate.comm.Communicator;
import org.costate.linalg.direct.SparseLu;

/**
 * What a preconditioner would take on the busiest rank. Work is counted in the multiply-adds of a sparse product, and never
 * timed, so that every run takes the same decisions.
 *
 * @param setUp the work of making it
 * @param application the work of applying it
 */
public record Cost(double setUp, double application, double bytes) {
    /** A multiply-add in a dense front, whose operands are in cache, is about this many times as fast as a sparse one. */
    private static final double DENSE = 20;

    /** The work of gathering, searching and storing an entry of the factors, which dominates where fronts are small. */
    private static final double PER_ENTRY = 12;

    /** Collective. */
    public static Cost of(Communicator comm, SparseLu lu) {
        double entries = comm.max(lu.solveFlops() / 2);
        return new Cost(comm.max(lu.flops() / 2) / DENSE + PER_ENTRY * entries, entries, comm.max((double) lu.bytes()));
    }

    /** The work of making it and applying it this many times. */
    public double over(double applications) {
        return setUp + applications * application;
    }
}
