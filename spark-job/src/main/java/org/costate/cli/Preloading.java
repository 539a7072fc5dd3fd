package org.costate.cli;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.logging.log4j.LogManager;
import org.costate.kernel.Kernel;
import org.costate.run.Background;

/** Initialises libraries on a second core, while the first reads the command line and the case, and starts Spark. */
final class Preloading {
    private static final Set<String> COMMANDS_WITH_SPARK = Set.of("solve", "simulate", "check", "resume", "sweep");

    private static volatile CompletableFuture<?> logging = CompletableFuture.completedFuture(true);

    private Preloading() {}

    /** For the start of the process. */
    static void start(String... arguments) {
        if (arguments.length > 0 && COMMANDS_WITH_SPARK.contains(arguments[0])) {
            logging = Background.start(() -> LogManager.getContext(false));
        }
    }

    /** Must come before any use of Log4j, which gives a second caller a configuration that the first will replace. */
    static void awaitLogging() {
        logging.exceptionally(failure -> null).join();
    }

    /** A failure is left for the first real kernel to report. */
    @SuppressWarnings("FutureReturnValueIgnored")
    static void startCompiler() {
        Background.start(() -> {
            Kernel.loadCompiler();
            return true;
        });
    }
}
