package org.costate.results;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * The file {@code summary.json}. A number that is not known is NaN.
 *
 * @param message why the run did not converge, and what to try
 * @param start the values at the first guess
 * @param retries how often the run went on after losing executors
 * @param seconds wall-clock time, with that of earlier sittings if the run was resumed
 * @param phases the seconds of the last sitting, by what they were spent on
 */
public record Summary(
        int formatVersion,
        String title,
        Command command,
        Status status,
        String message,
        double objective,
        Map<String, Double> outputs,
        Map<String, Double> scalars,
        Map<String, ConstraintValue> constraints,
        Start start,
        List<String> warnings,
        long states,
        long controls,
        String method,
        int newtonIterations,
        long krylovIterations,
        long innerIterations,
        int partitions,
        List<PartSize> parts,
        int retries,
        double seconds,
        Map<String, Double> phases) {
    public static final String CANCELLED = "the run was cancelled";

    public boolean wasCancelled() {
        return message.startsWith(CANCELLED);
    }

    /** {@code multiplier} is the derivative of the optimal objective by the active limit. */
    public record ConstraintValue(double value, double multiplier) implements Serializable {}

    public record Start(double objective, Map<String, Double> outputs, Map<String, Double> scalars)
            implements Serializable {
        public static final Start UNKNOWN = new Start(Double.NaN, Map.of(), Map.of());
    }

    /** What one partition holds. */
    public record PartSize(long cells, long ghostCells, long states, long controls) implements Serializable {}
}
