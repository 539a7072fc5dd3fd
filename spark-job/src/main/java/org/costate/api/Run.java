package org.costate.api;

import java.util.List;

/** A run that is under way, on a thread of its own. */
public final class Run {
    private final Ongoing<Result> work;
    private final Relay relay;

    Run(Ongoing<Result> work, Relay relay) {
        this.work = work;
        this.relay = relay;
    }

    /** Asks the run to end. It ends as not converged, and can be resumed. */
    public void cancel() {
        work.cancel();
    }

    public boolean isDone() {
        return work.isDone();
    }

    /** The steps that the listener has heard so far. */
    public List<Step> steps() {
        return List.copyOf(relay.steps());
    }

    /** The notes that the listener has heard so far. */
    public List<String> notes() {
        return List.copyOf(relay.notes());
    }

    /**
     * Waits for the end, whether or not the run converges. An interrupt cancels the run, and stays set.
     *
     * @throws BadInputException if the case or the directory was refused
     * @throws java.io.UncheckedIOException if the directory could not be made
     */
    public Result await() {
        return work.await();
    }
}
