package org.costate.cluster;

import java.time.Duration;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.costate.input.InputException;
import org.costate.input.Place;

/** The Spark properties that govern a team. */
final class ClusterSettings {
    /** How long an executor may be silent before it counts as hung. */
    static final String TIMEOUT = "spark.costate.executorTimeout";

    /** How long to wait for executors, at the start and after a loss. */
    static final String WAIT = "spark.costate.executorWait";

    private ClusterSettings() {}

    static Duration timeout(SparkConf conf) {
        return duration(conf, TIMEOUT, "60s");
    }

    static Duration executorWait(SparkConf conf) {
        return duration(conf, WAIT, "120s");
    }

    /** Whether Spark encrypts its own connections, in any of its three ways. */
    static boolean encrypts(SparkConf conf) {
        return Stream.of(
                        "spark.network.crypto.enabled",
                        "spark.authenticate.enableSaslEncryption",
                        "spark.ssl.rpc.enabled")
                .anyMatch(key -> conf.getBoolean(key, false));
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
