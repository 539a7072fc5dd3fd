package org.costate.results;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The file {@code run.json}: what, beside the case, is needed to go on with a run. It marks a directory as a run's.
 *
 * @param noise the standard deviation of the normal noise that is added to {@code sensors.csv}
 * @param warmStart the URI of the run whose last iterate is the first guess
 * @param container the YARN container of the driver that started the run
 * @param files the names in the directory that this run writes and others do not. Older runs have no list
 * @param method with which an optimisation began, and goes on unless its case names another. Older runs have none
 * @param point the varied keys and their values, if the run is a point of a sweep
 */
public record Manifest(
        int formatVersion,
        Command command,
        double noise,
        long seed,
        @Nullable String warmStart,
        @Nullable String container,
        @Nullable List<String> files,
        @Nullable String method,
        @Nullable Map<String, String> point)
        implements Serializable {
    public static final int FORMAT_VERSION = 1;
}
