package org.costate.cluster;

import java.time.Duration;
import java.util.Objects;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.costate.input.InputException;
import org.costate.input.Place;

/** The Spark properties that govern a team. */
final class ClusterSettings {
    /** How long an executor may be silent before it counts as hung. */
    static final String TIMEOUT = "spark.costate.executorTimeout";

    /** How long to wait for executors, at the start and after a loss. */
    static final String WAIT = "spark.costate.executorWait";

    /** How many runs use the application at once, and so share its heaps. */
    static final String CONCURRENT_RUNS = "spark.costate.concurrentRuns";

    private ClusterSettings() {}

    static Duration timeout(SparkConf conf) {
        return duration(conf, TIMEOUT, "60s");
    }

    static Duration executorWait(SparkConf conf) {
        return duration(conf, WAIT, "120s");
    }

    /** A property of the calling thread, which a sweep sets, or else of the application. */
    static int concurrentRuns(JavaSparkContext context) {
        String text = Objects.requireNonNullElse(
                context.getLocalProperty(CONCURRENT_RUNS), context.getConf().get(CONCURRENT_RUNS, "1"));
        if (!text.matches("[1-9][0-9]{0,5}")) {
            throw mistake(CONCURRENT_RUNS + " is '" + text + "', but must be a whole number of at least 1");
        }
        return Integer.parseInt(text);
    }

    static InputException mistake(String reason) {
        return new InputException(Place.of("Spark configuration"), reason);
    }

    private static Duration duration(SparkConf conf, String key, String fallback) {
        long seconds;
        try {
            seconds = conf.getTimeAsSeconds(key, fallback);
        } catch (NumberFormatException e) {
            seconds = 0;
        }
        if (seconds < 1) {
            throw mistake(
                    key + " is '" + conf.get(key) + "', but must be a time of at least a second, such as " + fallback);
        }
        return Duration.ofSeconds(seconds);
    }
}
