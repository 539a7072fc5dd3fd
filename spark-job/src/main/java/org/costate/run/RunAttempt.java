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
import org.costate.storage.DamagedFileException;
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
            return conclude(solveDespiteLosses());
        } catch (InputException e) {
            if (!tenancy.withdraw()) {
                abandon(Status.FAILED, e.getMessage());
            }
            throw e;
        } catch (CancellationException e) {
            return cancelled();
        } catch (TeamLostException | UncheckedIOException e) {
            return crew.isCancelled() ? cancelled() : abandon(Status.FAILED, e.getMessage() + resumption());
        } catch (Claim.Lost e) {
            return summary(Verdict.abandoned(Status.FAILED, String.valueOf(e.getMessage()), course, lastRow()));
        } catch (OutOfMemoryError e) {
            return abandon(
                    Status.FAILED,
                    "memory ran out: raise -Xmx or spark.executor.memory, or use more executors" + RESUME);
        } catch (RuntimeException | Error e) {
            // Spark cannot start while the JVM is ending, and says so in many ways.
            if (crew.isCancelled()) {
                return cancelled();
            }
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

    private Verdict solveDespiteLosses() {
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

    private Verdict solve() {
        phases.enter("setup");
        setUp();
        sizes = crew.run("count unknowns", Postprocessing.Sizes::of);
        listener.started(sizes.states(), sizes.controls(), crew.partitions());
        phases.enter("solve");
        crew.announce(ledger.recorded());
        Outcome outcome = course.method(crew).solve(crew, course.plan().settings(), ledger);
        phases.enter("results");
        Verdict verdict = Verdict.of(outcome, List.of(crew.run("confirm", Postprocessing::faults)), course, lastRow());
        tenancy.openForWriting();
        RunAddress address = tenancy.address(crew.context());
        Manifest manifest = course.manifest();
        boolean solved = verdict.solved();
        boolean optimal = verdict.status() == Status.CONVERGED && manifest.command() == Command.SOLVE;
        findings = crew.run(
                        "write the solution",
                        worker -> Postprocessing.publish(worker, address.open(), manifest, solved, optimal))
                .withWarnings(crew.warnings());
        if (course.stages().get(0).refine() != crew.stage().refine()) {
            sizes = crew.run("count unknowns", Postprocessing.Sizes::of);
        }
        return verdict;
    }

    /** Starts a team at the last iterate that can be read. A failed read ends the team, so each try has its own. */
    private void setUp() {
        if (tenancy.isResumable() && !tenancy.isOpen()) {
            tenancy.checkpoints()
                    .newestLost()
                    .ifPresent(lost -> noteLoss(lost, "one of the files that it needs is missing or cut short"));
        }
        hire();
        while (tenancy.last().isPresent()) {
            int last = ledger.recorded() - 1;
            try {
                Restart.restore(crew, tenancy.checkpoints(), tenancy.address(crew.context()));
                listener.note("Going on from iterate " + last);
                return;
            } catch (DamagedFileException e) {
                tenancy.dropLast();
                noteLoss(last, e.getMessage());
                hire();
            }
        }
        RunDirectory warmStart = course.warmStart();
        try {
            if (warmStart != null && !Restart.borrow(crew, warmStart)) {
                listener.note("Starting cold: " + warmStart.folder() + " has no iterate with the same unknowns");
            }
        } catch (DamagedFileException e) {
            listener.note("Starting cold: " + e.getMessage());
            hire();
        }
    }

    /** Replaces any team by one at the first guess of the last iterate's stage. */
    private void hire() {
        crew.close();
        crew.hire(lastRow().map(HistoryRow::stage).orElse(course.stages().get(0)));
        RunAddress address = tenancy.address(crew.context());
        if (!crew.context().isLocal()) {
            crew.run("find the directory", worker -> checkShared(address.open()));
        }
    }

    private void noteLoss(int iteration, @Nullable String cause) {
        listener.note("Iterate " + iteration + " cannot be read: " + cause + ". Going back to "
                + (ledger.recorded() == 0 ? "the first guess" : "iterate " + (ledger.recorded() - 1)));
    }

    private static boolean checkShared(RunDirectory directory) {
        if (!directory.folder().exists("")) {
            throw directory.refusal("an executor cannot see this directory: give --out a place that all machines share,"
                    + " such as hdfs:///... or s3a://...");
        }
        return true;
    }

    private Summary conclude(Verdict verdict) {
        Checkpoints checkpoints = tenancy.openForWriting();
        checkpoints.discardUnfinished();
        checkpoints.discardStrays();
        checkpoints.writeHistory();
        Summary summary = summary(verdict);
        Reports.attempt(
                () -> Reports.writeRun(tenancy.directory(), summary.title(), summary, ledger.rows()), listener::note);
        tenancy.directory().write(summary);
        return summary;
    }

    /** A run that is to replace another leaves that one alone, until it has something to store. */
    private Summary cancelled() {
        return abandon(Status.NOT_CONVERGED, "the run was cancelled" + resumption(), tenancy.isResumable());
    }

    private String resumption() {
        return tenancy.isResumable() ? RESUME : "";
    }

    private Summary abandon(Status status, @Nullable String message) {
        return abandon(status, String.valueOf(message), tenancy.isOpen());
    }

    /** Records a bad end as far as the file system allows. */
    private Summary abandon(Status status, String message, boolean store) {
        Verdict verdict = Verdict.abandoned(status, message, course, lastRow());
        try {
            if (store) {
                return conclude(verdict);
            }
        } catch (UncheckedIOException | Claim.Lost e) {
            listener.note("No summary was stored: " + e.getMessage());
        }
        return summary(verdict);
    }

    private Optional<HistoryRow> lastRow() {
        return tenancy.last().map(Checkpoint::row);
    }

    /** The first iterate's values are the start's only if it solves the equations of the case itself. */
    private Summary.Start start() {
        Checkpoint first = tenancy.recorded().stream().findFirst().orElse(null);
        Summary.Start start = first == null ? null : first.start();
        if (first == null || start == null) {
            return Summary.Start.UNKNOWN;
        }
        return first.row().hasSolvedStates()
                        && first.row().stage().equals(course.plan().finalStage())
                ? start
                : start.withoutStates();
    }

    private Summary summary(Verdict verdict) {
        List<HistoryRow> rows = ledger.rows();
        return new Summary(
                Manifest.FORMAT_VERSION,
                course.plan().definition().title(),
                course.manifest().command(),
                verdict.status(),
                verdict.message(),
                verdict.interruption(),
                verdict.solved() && !rows.isEmpty()
                        ? rows.get(rows.size() - 1).step().objective()
                        : Double.NaN,
                findings.outputs(),
                findings.scalars(),
                findings.constraints(),
                start(),
                findings.withWarnings(verdict.warnings()).warnings(),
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
