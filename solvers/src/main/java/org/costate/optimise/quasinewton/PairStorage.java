package org.costate.optimise.quasinewton;

import org.costate.comm.Communicator;
import org.costate.problem.Iterate;

/** Where the L-BFGS pairs are kept. */
public enum PairStorage {
    AUTOMATIC,
    BROADCAST,
    PARTITIONED;

    /** Thirty pairs of so many controls take 48 MB in the driver and in each executor. */
    private static final int MOST_CONTROLS = 100_000;

    /**
     * Every owner of a control reads whole pairs. That work vanishes beside a state solve if the controls are at most this
     * share of the states, as scalars and controls on a boundary are.
     */
    private static final double LARGEST_SHARE = 0.1;

    /** Collective. */
    boolean broadcasts(Communicator comm, Iterate iterate) {
        if (this != AUTOMATIC) {
            return this == BROADCAST;
        }
        double[] counts = comm.sum(new double[] {iterate.control().length, iterate.state().length});
        return comm.size() > 1 && counts[0] <= Math.min(MOST_CONTROLS, LARGEST_SHARE * counts[1]);
    }
}
