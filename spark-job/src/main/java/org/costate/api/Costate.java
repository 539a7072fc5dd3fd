package org.costate.api;

import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.costate.casefile.CaseFile;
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
        return new Case(this, all -> CaseFile.load(locate(path), all), List.of(overrides), false);
    }

    /** Reads a case from its TOML. The files that it names are relative to the working directory. */
    public Case parse(String text) {
        return parse(text, "");
    }

    /**
     * Reads a case from its TOML, as if its file were in some directory.
     *
     * @throws BadInputException if it, or a file that it names, has a mistake
     */
    public Case parse(String text, String directory) {
        return new Case(this, all -> CaseFile.parse(text, locate(directory), all), List.of(), false);
    }

    /** Starts to go on with a run from its last stored iterate. */
    public Run resume(String directory) {
        return start(directory, List.of(), runner -> runner.resume(locate(directory), partitions, List.of()));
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

    Run start(String directory, List<String> notes, Function<Runner, Summary> work) {
        Relay relay = new Relay(listener, new ConcurrentLinkedQueue<>(), new ConcurrentLinkedQueue<>());
        Runner runner = new Runner(slots -> context(), relay);
        Supplier<Result> result = () -> {
            notes.forEach(relay::note);
            return new Result(session, Runner.directory(locate(directory)), work.apply(runner));
        };
        return new Run(new Ongoing<>(result, runner::cancel), relay);
    }

    SparkSession session() {
        return session;
    }

    JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(session.sparkContext());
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
