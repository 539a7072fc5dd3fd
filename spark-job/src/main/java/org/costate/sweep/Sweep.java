package org.costate.sweep;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.costate.casefile.LoadedCase;
import org.costate.cluster.Preflight;
import org.costate.cluster.Slots;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.costate.results.Interruption;
import org.costate.results.Manifest;
import org.costate.results.RunDirectory;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.run.Background;
import org.costate.run.Job;
import org.costate.run.RunListener;
import org.costate.run.Runner;
import org.costate.run.Sizing;
import org.costate.storage.Claim;
import org.costate.sweep.SweepSummary.Row;
import org.jspecify.annotations.Nullable;

/** Runs the points of a study that are missing, changed or unfinished, and writes the table of all. */
public final class Sweep {
    /** Whole runs side by side waste less than a run on many slots does, as long as their memory is modest. */
    private static final long MOST_STATES_PER_SLOT = 100_000;

    private static final Duration REST = Duration.ofMillis(200);

    private final Study study;
    private final Listener listener;
    private final CompletableFuture<?> cancellation;
    private final Schedule schedule;
    private final AtomicReferenceArray<Row> rows;

    /** Hears of each point as it ends, on one thread at a time. */
    @FunctionalInterface
    public interface Listener {
        /** {@code reused} is whether an earlier sweep had left it converged. */
        void ended(Point point, Row row, boolean reused);
    }

    private Sweep(Study study, CompletableFuture<?> cancellation, Listener listener) {
        this.cancellation = cancellation;
        this.study = study;
        this.listener = listener;
        this.schedule = new Schedule(study.points());
        this.rows = new AtomicReferenceArray<>(study.points().size());
    }

    /**
     * A point that is bad input fails alone, unless all are.
     *
     * @param spark as for a {@link Runner}; not asked if nothing is left to do
     */
    public static SweepSummary run(Study study, IntFunction<JavaSparkContext> spark, Listener listener) {
        return run(study, spark, new CompletableFuture<>(), listener);
    }

    /** Likewise. Once {@code cancellation} completes, the points under way are cancelled and no other is begun. */
    public static SweepSummary run(
            Study study, IntFunction<JavaSparkContext> spark, CompletableFuture<?> cancellation, Listener listener) {
        return new Sweep(study, cancellation, listener).run(spark);
    }

    private SweepSummary run(IntFunction<JavaSparkContext> spark) {
        long began = System.nanoTime();
        LoadedCase sample = firstSoundCase();
        String title = sample.definition().title();
        List<String> keys = List.copyOf(point(0).values().keySet());
        SweepDirectory directory =
                new SweepDirectory(Runner.directory(study.out()).folder());
        directory.checkUsable();
        try (Claim claim = Claim.on(directory.folder())
                .orElseThrow(() -> directory.refusal("another sweep is writing to this directory now"))) {
            directory.begin(title, keys);
            int left = (int) IntStream.range(0, rows.length())
                    .filter(index -> !reuse(index))
                    .count();
            if (left > 0) {
                runLanes(
                        spark.apply(Math.max(1, study.partitions())),
                        Sizing.of(sample.definition(), sample.mesh()),
                        left);
            }
            List<Row> all =
                    IntStream.range(0, rows.length()).mapToObj(rows::get).toList();
            SweepSummary summary =
                    new SweepSummary(Manifest.FORMAT_VERSION, title, keys, all, (System.nanoTime() - began) * 1e-9);
            claim.confirm();
            directory.write(summary);
            return summary;
        }
    }

    private LoadedCase firstSoundCase() {
        InputException first = null;
        for (Point point : study.points()) {
            try {
                LoadedCase loaded = study.load(point);
                Runner.checkInput(loaded, study.command());
                return loaded;
            } catch (InputException e) {
                first = first == null ? e : first;
            }
        }
        throw Objects.requireNonNull(first);
    }

    /** Takes over a point that an earlier sweep converged, if nothing about it has changed. */
    private boolean reuse(int index) {
        Point point = point(index);
        try {
            Optional<Summary> summary = Runner.directory(study.directoryOf(point))
                    .summary()
                    .filter(earlier -> earlier.status() == Status.CONVERGED)
                    .filter(earlier -> job(point, study.load(point), 0, null).wasBegun());
            summary.ifPresent(earlier -> record(index, Row.of(point, earlier), true));
            return summary.isPresent();
        } catch (InputException refusedAgainInItsTurn) {
            return false;
        }
    }

    private void runLanes(JavaSparkContext context, Sizing sizing, int points) {
        int slots = Preflight.defaultPartitions(context);
        long wanted = study.partitions() > 0 ? study.partitions() : 1 + sizing.states() / MOST_STATES_PER_SLOT;
        long width = Math.max(wanted, 1 + sizing.ampleBytes() / Preflight.heapPerSlot(context));
        int lanes = (int) Math.max(1, Math.min(points, slots / width));
        IntStream.range(0, lanes)
                .mapToObj(lane -> Background.start(() -> walk(context, lane, lanes, slots / lanes)))
                .toList()
                .forEach(Background::await);
    }

    /** Every lane but the first rests while the cluster has not given its slots, or has taken them away. */
    private boolean walk(JavaSparkContext context, int lane, int lanes, int share) {
        Slots.shareAmong(context, lanes);
        int position = schedule.origin(lane, lanes);
        while (!schedule.isExhausted()) {
            if (lane > 0 && Slots.now(context) < (lane + 1) * share) {
                LockSupport.parkNanos(REST.toNanos());
                continue;
            }
            OptionalInt next = schedule.take(position);
            if (next.isPresent()) {
                position = next.getAsInt();
                record(position, attempt(position, context, share), false);
            }
        }
        return true;
    }

    private Row attempt(int index, JavaSparkContext context, int slots) {
        if (cancellation.isDone()) {
            return Row.skipped(point(index));
        }
        try {
            Runner runner = new Runner(least -> context, new RunListener() {}).cancelledBy(cancellation);
            return Row.of(point(index), solve(index, runner, slots));
        } catch (InputException | UncheckedIOException e) {
            return Row.failed(point(index), e instanceof InputException, String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            return Row.failed(point(index), false, e.toString());
        }
    }

    private Summary solve(int index, Runner runner, int slots) {
        Point point = point(index);
        LoadedCase loaded = study.load(point);
        int partitions = study.partitions() > 0
                ? study.partitions()
                : Sizing.of(loaded.definition(), loaded.mesh()).partitions(slots);
        OptionalInt neighbour = schedule.neighbour(index);
        Job job = job(
                point,
                loaded,
                partitions,
                neighbour.isPresent() ? study.directoryOf(point(neighbour.getAsInt())) : null);
        Summary summary = job.wasBegun() ? runner.resume(job.out(), partitions, List.of()) : runner.start(job);
        RunDirectory directory = Runner.directory(job.out());
        // A neighbour must never lose a point that would converge alone.
        boolean misled = summary.status() == Status.NOT_CONVERGED
                && summary.interruption() != Interruption.CANCELLED
                && directory.manifest().warmStart() != null;
        return misled ? runner.start(job(point, loaded, partitions, null)) : summary;
    }

    private Job job(Point point, LoadedCase loaded, int partitions, @Nullable Location warmStart) {
        return new Job(
                study.command(),
                loaded,
                study.directoryOf(point),
                new Job.Options(partitions, true, 0, 0, warmStart, new LinkedHashMap<>(point.values())));
    }

    private synchronized void record(int index, Row row, boolean reused) {
        rows.set(index, row);
        if (row.status() == Status.CONVERGED) {
            schedule.converged(index);
        }
        listener.ended(point(index), row, reused);
    }

    private Point point(int index) {
        return study.points().get(index);
    }
}
