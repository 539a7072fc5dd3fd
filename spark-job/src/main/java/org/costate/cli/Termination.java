package org.costate.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;

/** Turns SIGTERM and Ctrl-C into a request to stop, and holds the JVM's end back until the command has answered it. */
final class Termination implements AutoCloseable {
    /** Hadoop runs its hooks in turn. This one must come before Spark's, which is 30 above that of the file systems. */
    private static final int PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 100;

    /** Kubernetes, for one, kills a process 30 s after SIGTERM, and Spark needs some of that to stop. */
    private static final int MOST_SECONDS = 20;

    private final CompletableFuture<Boolean> requested = new CompletableFuture<>();
    private final CompletableFuture<Boolean> answered = new CompletableFuture<>();
    private final Runnable hook = this::requestAndWait;

    Termination() {
        ShutdownHookManager.get().addShutdownHook(hook, PRIORITY, MOST_SECONDS + 1L, TimeUnit.SECONDS);
    }

    CompletableFuture<Boolean> requested() {
        return requested;
    }

    private void requestAndWait() {
        requested.complete(true);
        answered.completeOnTimeout(false, MOST_SECONDS, TimeUnit.SECONDS).join();
    }

    @Override
    public void close() {
        answered.complete(true);
        try {
            ShutdownHookManager.get().removeShutdownHook(hook);
        } catch (IllegalStateException ending) {
            // The hook has run, or will return at once.
        }
    }
}
