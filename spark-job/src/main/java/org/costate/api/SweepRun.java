package org.costate.api;

/** A sweep that is under way, on a thread of its own. */
public final class SweepRun {
    private final Ongoing<SweepResult> work;

    SweepRun(Ongoing<SweepResult> work) {
        this.work = work;
    }

    /** Cancels the points under way, and begins no other. */
    public void cancel() {
        work.cancel();
    }

    public boolean isDone() {
        return work.isDone();
    }

    /**
     * Waits for the end. A point that is bad input fails alone. An interrupt cancels the sweep, and stays set.
     *
     * @throws BadInputException if every point, or the directory, was refused
     */
    public SweepResult await() {
        return work.await();
    }
}
