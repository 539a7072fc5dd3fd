package org.costate.api;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.costate.run.Runner;

/** A run that is under way, on a thread of its own. */
public final class Run {
    private final Runner runner;
    private final FutureTask<Result> result;

    Run(Runner runner, Callable<Result> work) {
        this.runner = runner;
        this.result = new FutureTask<>(work);
        // A new thread inherits the caller's job group and scheduler pool, so a notebook's stop button reaches it.
        new Thread(result, "costate-run").start();
    }

    /** Asks the run to end. It ends as not converged, and can be resumed. */
    public void cancel() {
        runner.cancel();
    }

    public boolean isDone() {
        return result.isDone();
    }

    /**
     * Waits for the end, whether or not the run converges. An interrupt cancels the run, and stays set.
     *
     * @throws BadInputException if the case or the directory was refused
     * @throws java.io.UncheckedIOException if the directory could not be made
     */
    public Result await() {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return result.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                    cancel();
                }
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
