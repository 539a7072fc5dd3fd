package org.costate.api;

/** Follows a run, on the run's own threads. An exception from it ends the run. */
@FunctionalInterface
public interface Listener {
    /** An outer step has been stored. */
    void step(Step step);

    /** The state of a long step, as a line of text that the next replaces. */
    default void progress(String text) {}

    /** Something to tell the user, such as skipped readings or the loss of an executor. */
    default void note(String text) {}
}
