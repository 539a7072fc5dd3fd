package org.costate.api;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Work on a thread of its own, which ends with a result even if it is cancelled. */
final class Ongoing<T> {
    private final FutureTask<T> result;
    private final Runnable cancellation;

    Ongoing(Supplier<T> work, Runnable cancellation) {
        this.result = new FutureTask<>(() -> BadInputException.translating(work));
        this.cancellation = cancellation;
        // A new thread inherits the caller's job group and scheduler pool, so a notebook's stop button reaches it.
        new Thread(result, "costate-run").start();
    }

    void cancel() {
        cancellation.run();
    }

    boolean isDone() {
        return result.isDone();
    }

    /** An interrupt cancels the work, and stays set. */
    T await() {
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
