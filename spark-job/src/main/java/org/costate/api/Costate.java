package org.costate.api;

import java.util.List;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.costate.files.Location;
import org.costate.results.RunDirectory;
import org.costate.results.Summary;
import org.costate.run.Runner;

/**
 * Runs cases on a session. It is immutable, and any number of runs may share it. A path is a Hadoop URI, or else a
 * path on the driver's own disk.
 */
public final class Costate {
    private final SparkSession session;
    private final int partitions;
    private final Listener listener;

    private Costate(SparkSession session, int partitions, Listener listener) {
        this.session = session;
        this.partitions = partitions;
        this.listener = listener;
    }

    public static Costate on(SparkSession session) {
        return new Costate(session, 0, step -> {});
    }

    /** The same with a fixed number of partitions, each of which needs a task slot of its own. */
    public Costate partitions(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("a run needs at least one partition, not " + count);
        }
        return new Costate(session, count, listener);
    }

    /** The same with a listener for its runs. */
    public Costate listener(Listener progress) {
        return new Costate(session, partitions, progress);
    }

    /**
     * Reads a case file, its mesh and its sensors.
     *
     * @param overrides each as {@code KEY=VALUE}, as after {@code --set}
     * @throws BadInputException if one of them has a mistake
     */
    public Case load(String path, String... overrides) {
        return new Case(this, BadInputException.translating(() -> locate(path)), List.of(overrides), false);
    }

    /** Starts to go on with a run from its last stored iterate. */
    public Run resume(String directory) {
        return start(directory, runner -> runner.resume(locate(directory), partitions, List.of()));
    }

    /**
     * Opens a run that has ended.
     *
     * @throws BadInputException if the directory holds none, or one of a newer format
     */
    public Result open(String directory) {
        return BadInputException.translating(() -> {
            RunDirectory run = Runner.directory(locate(directory));
            run.manifest();
            Summary summary = run.summary().orElseThrow(() -> run.refusal("this run has not ended: it has no summary"));
            return new Result(session, run, summary);
        });
    }

    Run start(String directory, Function<Runner, Summary> work) {
        Runner runner =
                new Runner(slots -> JavaSparkContext.fromSparkContext(session.sparkContext()), new Relay(listener));
        return new Run(
                runner,
                () -> BadInputException.translating(
                        () -> new Result(session, Runner.directory(locate(directory)), work.apply(runner))));
    }

    Location locate(String path) {
        return Location.of(path, session.sparkContext()::hadoopConfiguration);
    }

    int partitionCount() {
        return partitions;
    }

    Listener progressListener() {
        return listener;
    }
}
