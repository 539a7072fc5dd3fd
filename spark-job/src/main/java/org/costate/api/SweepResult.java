package org.costate.api;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.costate.files.Location;
import org.costate.results.Status;
import org.costate.run.Runner;
import org.costate.sweep.SweepDirectory;
import org.costate.sweep.SweepSummary;

/** A sweep that has ended. */
public final class SweepResult {
    private final Costate costate;
    private final Location directory;
    private final SweepSummary summary;

    SweepResult(Costate costate, Location directory, SweepSummary summary) {
        this.costate = costate;
        this.directory = directory;
        this.summary = summary;
    }

    /** Whether every point did. */
    public boolean converged() {
        return summary.points().stream().allMatch(point -> point.status() == Status.CONVERGED);
    }

    /** The number of points. */
    public int size() {
        return summary.points().size();
    }

    /** A row for each point, with its values, its status and its results. */
    public Dataset<Row> table() {
        return costate.session()
                .read()
                .parquet(Result.literal(Runner.directory(directory).folder().folder(SweepDirectory.TABLE)));
    }

    /**
     * The run of a point, by its place in the table.
     *
     * @throws BadInputException if the point has no run, since it was refused or never begun
     */
    public Result point(int index) {
        return costate.open(
                directory.resolve(summary.points().get(index).directory()).uri());
    }
}
