package org.costate.cli;

import org.costate.input.InputException;
import org.costate.input.Place;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command runs. */
final class SparkOptions {
    private static final int MOST_PARTITIONS = 10_000;

    @Option(
            names = "--master",
            paramLabel = "URL",
            description = "Spark's master. Default: that of spark-submit, or else this machine.")
    @Nullable
    String master;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            description = "The number of parts of the mesh. Default: what suits the cluster and the mesh.")
    @Nullable
    Integer partitions;

    /** The number asked for, or 0. */
    int partitions() {
        if (partitions != null && (partitions < 1 || partitions > MOST_PARTITIONS)) {
            throw new InputException(Place.of("--partitions " + partitions), "choose from 1 to " + MOST_PARTITIONS);
        }
        return partitions == null ? 0 : partitions;
    }
}
