package org.costate.sweep;

import java.util.List;
import java.util.Optional;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.report.Reports;
import org.costate.results.Manifest;
import org.costate.results.RunDirectory;
import org.costate.storage.Folder;
import org.costate.storage.Json;
import org.costate.storage.ParquetOutput;
import org.slf4j.LoggerFactory;

/** The names in a sweep's directory. */
public record SweepDirectory(Folder folder) {
    static final String POINTS = "points";
    private static final String SUMMARY = "sweep.json";
    public static final String TABLE = "sweep.parquet";

    /** Empty if this is no sweep's directory. One of a newer format is refused. */
    public Optional<SweepSummary> summary() {
        Json.PLAIN
                .read(folder, SUMMARY, RunDirectory.Version.class)
                .ifPresent(version -> version.checkReadable(folder));
        return Json.PLAIN.read(folder, SUMMARY, SweepSummary.class).filter(sweep -> sweep.formatVersion() > 0);
    }

    /** The path of the Parquet table. */
    public String table() {
        return folder.describe(TABLE);
    }

    /** Refuses a directory in which a sweep would overwrite something that is not a sweep's. */
    void checkUsable() {
        if (folder.isBlockedByFile()) {
            throw refusal("a file is in the way of this directory: choose another with --out");
        }
        if (summary().isEmpty()) {
            for (String name : List.of(SUMMARY, TABLE, POINTS, RunDirectory.REPORT)) {
                if (folder.exists(name)) {
                    throw refusal("this directory holds no sweep, and its " + name
                            + " would be overwritten: choose another with --out");
                }
            }
        }
    }

    /** Marks the directory as a sweep's, and leaves the results of an earlier one in place. */
    void begin(String title, List<String> keys) {
        if (summary().isEmpty()) {
            Json.PLAIN.write(folder, SUMMARY, new SweepSummary(Manifest.FORMAT_VERSION, title, keys, List.of(), 0));
        }
    }

    void write(SweepSummary sweep) {
        ParquetOutput.write(folder, TABLE, List.of(new SweepTable(sweep).rows()));
        Reports.attempt(
                () -> Reports.writeSweep(folder, sweep.title(), sweep),
                LoggerFactory.getLogger(SweepDirectory.class)::warn);
        Json.PLAIN.write(folder, SUMMARY, sweep);
    }

    InputException refusal(String reason) {
        return new InputException(Place.of(folder.toString()), reason);
    }
}
