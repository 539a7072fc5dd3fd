package org.costate.clustertests;

import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits for things that must happen. The limit only keeps a broken test from hanging. */
final class Patience {
    static final Duration LIMIT = Duration.ofMinutes(10);

    private Patience() {}

    static void await(String what, Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + LIMIT.toNanos();
        while (!condition.call()) {
            if (System.nanoTime() - deadline > 0) {
                throw new AssertionError("gave up waiting for " + what);
            }
            Thread.sleep(50);
        }
    }
}
