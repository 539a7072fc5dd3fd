package org.costate.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import org.apache.spark.SparkException;
import org.costate.cluster.TeamLostException;
import org.costate.input.InputException;

/** How a command ends. */
final class ExitStatus {
    static final int CONVERGED = 0;
    static final int NOT_CONVERGED = 1;
    static final int BAD_INPUT = 2;
    static final int FAILED = 3;

    private ExitStatus() {}

    /** Says what went wrong, with a stack trace only if the fault is the program's own. */
    static int report(Throwable failure, PrintWriter err) {
        if (failure instanceof InputException) {
            err.println(failure.getMessage());
            return BAD_INPUT;
        }
        if (failure instanceof OutOfMemoryError) {
            err.println("costate: out of memory in a heap of "
                    + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB. Raise it with JAVA_OPTS=-Xmx16g, or with --driver-memory of spark-submit");
        } else if (failure instanceof UncheckedIOException
                || failure instanceof TeamLostException
                || failure instanceof SparkException) {
            err.println("costate: " + failure.getMessage());
        } else if (failure instanceof IOException) {
            err.println("costate: " + failure);
        } else {
            err.println("costate: this is a fault in Costate or in its installation");
            failure.printStackTrace(err);
        }
        return FAILED;
    }
}
