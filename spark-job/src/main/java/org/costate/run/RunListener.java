package org.costate.run;

import org.costate.results.HistoryRow;

/** Hears how a run is going. */
public interface RunListener {
    /** Something that the user should read, such as the loss of an executor. */
    default void note(String text) {}

    /** The executors hold the problem, which has these numbers of free unknowns. */
    default void started(long states, long controls, int partitions) {}

    /** The state of a long step, which the next call replaces. It comes on a thread of its own. */
    default void progress(String text) {}

    /** An outer step has been stored. */
    default void step(HistoryRow row) {}
}
