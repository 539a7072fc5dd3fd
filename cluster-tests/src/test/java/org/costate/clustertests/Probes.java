package org.costate.clustertests;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.costate.cluster.SparkTeam;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.problem.Iterate;
import org.costate.team.Task;
import org.costate.team.Worker;

/** The code that {@link ExecutorsIT} sends to executors, which have no JUnit. Rank r holds the state [r + 1]. */
final class Probes {
    static final Task<Long> PROCESS = worker -> ProcessHandle.current().pid();

    static final Task<Double> TOTAL =
            worker -> worker.comm().sum(worker.iterate().state()[0]);

    static final Task<Double> SUM_FOR_EVER = worker -> {
        while (true) {
            worker.progress("total " + TOTAL.run(worker));
            LockSupport.parkNanos(1_000_000);
        }
    };

    static final Task<Double> REFUSE_ON_RANK_1 = worker -> {
        if (worker.comm().rank() == 1) {
            throw new InputException(Place.of("case.toml", 3), "no such group");
        }
        return TOTAL.run(worker);
    };

    /** Sends 64 kB to the other of two ranks. */
    static final Task<Integer> SWAP = worker -> {
        int other = 1 - worker.comm().rank();
        worker.comm().send(other, new long[1 << 13]);
        return worker.comm().receiveLongs(other).length;
    };

    static final Task<Usage> USAGE = worker -> Usage.now();

    static final Task<Integer> RANKS_PER_HEAP = worker -> worker.comm().ranksPerHeap();

    private Probes() {}

    /** What a process holds after a collection. The threads are Costate's own, since Spark's pools come and go. */
    record Usage(long heap, long threads, long sockets, int blocks) implements Serializable {
        static Usage now() {
            System.gc();
            try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
                return new Usage(
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(),
                        Thread.getAllStackTraces().keySet().stream()
                                .filter(thread -> thread.getName().startsWith("costate-"))
                                .count(),
                        descriptors.filter(Usage::isSocket).count(),
                        SparkEnv.get().blockManager().blockInfoManager().size());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private static boolean isSocket(Path descriptor) {
            try {
                return Files.readSymbolicLink(descriptor).toString().startsWith("socket:");
            } catch (IOException closedMeanwhile) {
                return false;
            }
        }
    }

    private record Piece(int number) implements Serializable {}

    static SparkTeam start(JavaSparkContext context, int size, Consumer<String> listener) {
        double[] none = {};
        return SparkTeam.start(
                context,
                "probe",
                Stream.iterate(1, number -> number + 1)
                        .limit(size)
                        .map(Piece::new)
                        .toList(),
                piece -> new double[] {piece.number()},
                (part, comm, progress) -> new Worker(comm, new Iterate(part, none, none, none, Map.of()), progress),
                listener);
    }

    /**
     * Runs a task in each of two slots. The one in this process makes the file {@code flag}, and keeps its slot until
     * that is deleted.
     */
    static void occupy(JavaSparkContext context, long process, String flag) {
        context.parallelize(List.of(0, 1), 2).foreach(task -> {
            while (ProcessHandle.current().pid() != process && !Files.exists(Path.of(flag))) {
                Thread.sleep(20);
            }
            if (ProcessHandle.current().pid() == process) {
                Path file = Files.createFile(Path.of(flag));
                while (Files.exists(file)) {
                    Thread.sleep(20);
                }
            }
        });
    }
}
