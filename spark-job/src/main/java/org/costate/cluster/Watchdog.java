package org.costate.cluster;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.api.java.JavaSparkContext;
import org.costate.cluster.network.Ending;
import org.costate.cluster.network.Hub;

/** Cancels a team's job once it cannot finish. Left alone, Spark would wait minutes for a hung task or a missing slot. */
final class Watchdog implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofMillis(200);

    private final JavaSparkContext context;
    private final Hub hub;
    private final String tag;
    private volatile boolean closed;
    private boolean staging;
    private Duration unscheduled = Duration.ZERO;

    private Watchdog(JavaSparkContext context, Hub hub, String tag) {
        this.context = context;
        this.hub = hub;
        this.tag = tag;
    }

    /** Watches the jobs with this tag. */
    static Watchdog start(JavaSparkContext context, Hub hub, String tag) {
        Watchdog watchdog = new Watchdog(context, hub, tag);
        Thread thread = new Thread(watchdog::watch, "costate-watchdog");
        thread.setDaemon(true);
        thread.start();
        return watchdog;
    }

    /** Whether a stage has been submitted and has not returned. */
    synchronized void staging(boolean now) {
        staging = now;
        unscheduled = Duration.ZERO;
    }

    @Override
    public void close() {
        closed = true;
        cancelJobs();
    }

    private void watch() {
        long wholeAt = System.nanoTime();
        while (!closed && !context.sc().isStopped()) {
            Ending ending = hub.ending().orElse(null);
            if (ending == null) {
                wholeAt = System.nanoTime();
                hub.advance(INTERVAL);
                checkSlots();
                checkScheduled(Scheduler.isIdle(context));
            } else if (!(ending instanceof Ending.TaskFailed)
                    || System.nanoTime() - wholeAt > hub.invitation().timeout().toNanos()) {
                // A failed task is given time, since its exception comes back only with the finished job.
                cancelJobs();
            }
            LockSupport.parkNanos(INTERVAL.toNanos());
        }
        hub.end(new Ending.Closed());
    }

    /** A stage may wait for other jobs, but if none runs, Spark is keeping slots from it that it still counts. */
    private synchronized void checkScheduled(boolean idle) {
        unscheduled = staging && idle ? unscheduled.plus(INTERVAL) : Duration.ZERO;
        if (unscheduled.compareTo(hub.invitation().timeout()) > 0) {
            hub.end(new Ending.Lost(
                    "Spark started no task for " + hub.invitation().timeout().toSeconds() + " s ("
                            + ClusterSettings.TIMEOUT + "), though the application is idle"));
        }
    }

    private void cancelJobs() {
        try {
            context.sc().cancelJobsWithTag(tag);
        } catch (IllegalStateException stoppedMeanwhile) {
            // Stopping the context has cancelled them.
        }
    }

    /** Ends the team if it no longer fits the cluster. */
    void checkSlots() {
        Scheduler scheduler = Scheduler.of(context);
        if (scheduler.usableSlots() < hub.invitation().size()) {
            hub.end(new Ending.Lost("only " + scheduler.usableSlots() + " task slots are left for "
                    + hub.invitation().size() + " partitions"
                    + (scheduler.excludedSlots() > 0 ? ", since Spark has excluded a node or an executor" : "")));
        }
    }
}
