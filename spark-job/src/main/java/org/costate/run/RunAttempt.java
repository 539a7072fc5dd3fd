package org.costate.run;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import org.apache.spark.api.java.JavaSparkContext;
import org.costate.cluster.TeamLostException;
import org.costate.input.InputException;
import org.costate.report.Reports;
import org.costate.results.Checkpoint;
import org.costate.results.Checkpoints;
import org.costate.results.Command;
import org.costate.results.HistoryRow;
import org.costate.results.Manifest;
import org.costate.results.RunDirectory;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.storage.Claim;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.jspecify.annotations.Nullable;

/** One go at a run, from its start or its last checkpoint to its summary. */
final class RunAttempt {
    private static final int MOST_LOSSES_WITHOUT_A_STEP = 5;
    private static final String RESUME = ". costate resume goes on from the last stored iterate";

    private final SolveSchedule course;
    private final RunDirectoryLock tenancy;
    private final RestartableTeam crew;
    private final Phases phases;
    private final RunListener listener;
    private final CheckpointJournal ledger;
    private Postprocessing.Sizes sizes = Postprocessing.Sizes.UNKNOWN;
    private Postprocessing findings = Postprocessing.NONE;
    private int retries;

    RunAttempt(
            SolveSchedule course, RunDirectoryLock tenancy, RestartableTeam crew, Phases phases, RunListener listener) {
        this.course = course;
        this.tenancy = tenancy;
        this.crew = crew;
        this.phases = phases;
        this.listener = listener;
        this.ledger = new CheckpointJournal(
                tenancy, crew, phases, listener, course.plan().settings().get(Settings.KEEP_ITERATES));
    }

    /** Returns a summary however the method, the cluster or the file system ends the run. Bad input is thrown. */
    Summary hold(IntFunction<JavaSparkContext> spark, int partitions) {
        try (crew) {
            prepare(spark, partitions);
            Outcome outcome = solveDespiteLosses();
            return conclude(outcome.converged() ? Status.CONVERGED : Status.NOT_CONVERGED, outcome.message());
        } catch (InputException e) {
            if (!tenancy.withdraw()) {
                abandon(Status.FAILED, e.getMessage());
            }
            throw e;
        } catch (CancellationException e) {
            return abandon(Status.NOT_CONVERGED, Summary.CANCELLED + RESUME);
        } catch (TeamLostException | UncheckedIOException e) {
            return abandon(Status.FAILED, e.getMessage() + (tenancy.isResumable() ? RESUME : ""));
        } catch (Claim.Lost e) {
            return summary(Status.FAILED, String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            return abandon(
                    Status.FAILED,
                    "memory ran out: raise -Xmx or spark.executor.memory, or use more executors" + RESUME);
        } catch (RuntimeException | Error e) {
            abandon(Status.FAILED, e.toString());
            throw e;
        }
    }

    /** While Spark starts, copies the inputs and loads Parquet's classes by writing the history so far. */
    private void prepare(IntFunction<JavaSparkContext> spark, int partitions) {
        phases.enter("spark");
        CompletableFuture<Boolean> opened = Background.start(() -> {
            if (tenancy.isFresh()) {
                tenancy.openForWriting().writeHistory();
            }
            return true;
        });
        try {
            crew.gather(spark, partitions);
        } finally {
            Background.await(opened);
        }
    }

    private Outcome solveDespiteLosses() {
        int losses = 0;
        while (true) {
            int recorded = ledger.recorded();
            try {
                return solve();
            } catch (TeamLostException loss) {
                losses = ledger.recorded() > recorded ? 1 : losses + 1;
                if (losses >= MOST_LOSSES_WITHOUT_A_STEP) {
                    throw new TeamLostException(
                            "executors were lost " + losses + " times in one step, lastly because " + loss.getMessage(),
                            loss);
                }
                phases.enter("recover");
                listener.note("Lost executors: " + loss.getMessage());
                crew.regroup();
                retries++;
                if (tenancy.isOpen()) {
                    tenancy.openForWriting().discardUnfinished();
                }
            }
        }
    }

    private Outcome solve() {
        phases.enter("setup");
        setUp();
        sizes = crew.run("count unknowns", Postprocessing.Sizes::of);
        listener.started(sizes.states(), sizes.controls(), crew.partitions());
        phases.enter("solve");
        crew.announce(ledger.recorded());
        Outcome outcome = course.method(crew).solve(crew, course.plan().settings(), ledger);
        phases.enter("results");
        if (outcome.converged()) {
            outcome = crew.run("confirm", Postprocessing::confirm);
        }
        tenancy.openForWriting();
        RunAddress address = tenancy.address(crew.context());
        Manifest manifest = course.manifest();
        boolean optimal = outcome.converged() && manifest.command() == Command.SOLVE;
        findings = crew.run(
                        "write the solution",
                        worker -> Postprocessing.publish(worker, address.open(), manifest, optimal))
                .withWarnings(crew.warnings());
        if (course.stages().get(0).refine() != crew.stage().refine()) {
            sizes = crew.run("count unknowns", Postprocessing.Sizes::of);
        }
        return outcome;
    }

    private void setUp() {
        Optional<Checkpoint> last = tenancy.last();
        crew.hire(last.map(checkpoint -> checkpoint.row().stage())
                .orElse(course.stages().get(0)));
        RunAddress address = tenancy.address(crew.context());
        if (!crew.context().isLocal()) {
            crew.run("find the directory", worker -> checkShared(address.open()));
        }
        RunDirectory warmStart = course.warmStart();
        if (last.isPresent()) {
            Restart.restore(crew, tenancy.checkpoints(), address);
            listener.note("Going on from iterate " + last.get().row().iteration());
        } else if (warmStart != null && !Restart.borrow(crew, warmStart)) {
            listener.note("Starting cold: " + warmStart.folder() + " has no iterate with the same unknowns");
        }
    }

    private static boolean checkShared(RunDirectory directory) {
        if (!directory.folder().exists("")) {
            throw directory.refusal("an executor cannot see this directory: give --out a place that all machines share,"
                    + " such as hdfs:///... or s3a://...");
        }
        return true;
    }

    private Summary conclude(Status status, String message) {
        Checkpoints checkpoints = tenancy.openForWriting();
        checkpoints.discardUnfinished();
        checkpoints.discardStrays();
        checkpoints.writeHistory();
        Summary summary = summary(status, message);
        Reports.attempt(
                () -> Reports.writeRun(tenancy.directory(), summary.title(), summary, ledger.rows()), listener::note);
        tenancy.directory().write(summary);
        return summary;
    }

    /** Records a bad end as far as the file system allows. */
    private Summary abandon(Status status, @Nullable String message) {
        try {
            if (tenancy.isOpen()) {
                return conclude(status, String.valueOf(message));
            }
        } catch (UncheckedIOException | Claim.Lost e) {
            listener.note("No summary was stored: " + e.getMessage());
        }
        return summary(status, String.valueOf(message));
    }

    private Summary summary(Status status, String message) {
        List<HistoryRow> rows = ledger.rows();
        return new Summary(
                Manifest.FORMAT_VERSION,
                course.plan().definition().title(),
                course.manifest().command(),
                status,
                message,
                rows.isEmpty() ? Double.NaN : rows.get(rows.size() - 1).step().objective(),
                findings.outputs(),
                findings.scalars(),
                findings.constraints(),
                tenancy.recorded().stream().findFirst().map(Checkpoint::start).orElse(Summary.Start.UNKNOWN),
                findings.warnings(),
                sizes.states(),
                sizes.controls(),
                course.methodName(),
                Math.max(0, rows.size() - 1),
                rows.stream().mapToLong(row -> row.step().krylovIterations()).sum(),
                rows.stream().mapToLong(row -> row.step().innerIterations()).sum(),
                crew.partitions(),
                sizes.parts(),
                retries,
                ledger.elapsed(),
                phases.seconds());
    }
}
