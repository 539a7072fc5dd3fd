package org.costate.clustertests;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.costate.cluster.Preflight;
import org.costate.cluster.Slots;
import org.costate.cluster.SparkTeam;
import org.costate.cluster.TeamLostException;
import org.costate.clustertests.Probes.Usage;
import org.costate.input.InputException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A team on two executor processes, with Kryo and encryption switched on as a cluster's defaults might have them. */
@Timeout(900)
class ExecutorsIT {
    /** The worker runs in this process, and finds the installation by SPARK_HOME, which the pom sets. */
    private static final Path DIRECTORY = Path.of("target/executors").toAbsolutePath();

    private static JavaSparkContext context;

    @BeforeAll
    static void open() throws IOException {
        FileUtils.deleteDirectory(DIRECTORY.toFile());
        Spark.three(DIRECTORY);
        Path probes = Path.of("target/test-classes").toAbsolutePath();
        context = new JavaSparkContext(new SparkConf()
                .setMaster(SubmitIT.TWO_EXECUTORS)
                .setAppName("test")
                .set("spark.executor.extraClassPath", Project.JAR + File.pathSeparator + probes)
                .set("spark.executor.extraJavaOptions", Spark.QUICK_JVM + " -XX:+UseSerialGC")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .set("spark.authenticate", "true")
                .set("spark.authenticate.secret", "for this test only")
                .set("spark.network.crypto.enabled", "true")
                .set("spark.ui.enabled", "false")
                .set("spark.eventLog.enabled", "true")
                .set("spark.eventLog.dir", DIRECTORY.toUri().toString())
                .set("spark.locality.wait", "500ms")
                .set("spark.costate.executorWait", "10min"));
    }

    @AfterAll
    static void close() {
        context.close();
    }

    @BeforeEach
    void awaitBothExecutors() {
        Preflight.check(context, 2);
    }

    @Test
    void aMistakeInOneProcessWakesTheOtherAndKeepsItsType() {
        try (SparkTeam team = Probes.start(context, 2, text -> {})) {
            assertThat(team.runAll("where", Probes.PROCESS)).doesNotHaveDuplicates();
            assertThat(team.runAll("sum", Probes.TOTAL)).containsExactly(3.0, 3.0);
            assertThatThrownBy(() -> team.run("refuse", Probes.REFUSE_ON_RANK_1))
                    .isInstanceOf(InputException.class)
                    .hasMessage("case.toml:3: no such group");
        }
    }

    @Test
    void anExecutorKilledInMidStageIsALossAndANewTeamGoesOn() {
        CompletableFuture<String> running = new CompletableFuture<>();
        try (SparkTeam team = Probes.start(context, 2, running::complete)) {
            ProcessHandle victim = ProcessHandle.of(
                            team.runAll("where", Probes.PROCESS).get(1))
                    .orElseThrow();
            CompletableFuture<Void> killed = running.thenRun(victim::destroyForcibly);
            assertThatThrownBy(() -> team.run("solve", Probes.SUM_FOR_EVER)).isInstanceOf(TeamLostException.class);
            killed.join();
        }
        assertThat(Slots.afterLoss(context, 2)).isEqualTo(2);
        try (SparkTeam team = Probes.start(context, 2, text -> {})) {
            assertThat(team.run("sum", Probes.TOTAL)).isEqualTo(3);
        }
    }

    @Test
    void aTaskThatSparkMovesAwayFromItsWorkerDoesNotRun() throws Exception {
        Path flag = DIRECTORY.resolve("occupied");
        try (SparkTeam team = Probes.start(context, 1, text -> {})) {
            long home = team.run("where", Probes.PROCESS);
            CompletableFuture<Void> rival =
                    CompletableFuture.runAsync(() -> Probes.occupy(context, home, flag.toString()));
            Patience.await("the slot to be taken", () -> Files.exists(flag));
            assertThatThrownBy(() -> team.run("sum", Probes.TOTAL))
                    .isInstanceOf(TeamLostException.class)
                    .hasMessageContaining("keeps moving a task");
            Files.delete(flag);
            rival.join();
        }
    }

    @Test
    void teamsSideBySideTakeDifferentExecutors() {
        try (SparkTeam first = Probes.start(context, 1, text -> {})) {
            long taken = first.run("where", Probes.PROCESS);
            // Left to Spark, each would share that executor with a chance of one half.
            for (int team = 0; team < 10; team++) {
                try (SparkTeam second = Probes.start(context, 1, text -> {})) {
                    assertThat(second.run("where", Probes.PROCESS)).isNotEqualTo(taken);
                }
            }
        }
    }

    @Test
    void heapThreadsSocketsAndBlocksStayFlatOver200Stages() throws Exception {
        try (SparkTeam team = Probes.start(context, 2, text -> {})) {
            swap(team, 20);
            List<Usage> before = team.runAll("usage", Probes.USAGE);
            swap(team, 200);
            // Spark drops the block that carried a stage's code when the driver has collected its handle.
            Patience.await("Spark to drop the finished stages' blocks", () -> {
                System.gc();
                return team.runAll("usage", Probes.USAGE).stream().allMatch(usage -> usage.blocks() < 20);
            });
            List<Usage> after = team.runAll("usage", Probes.USAGE);
            System.out.println("before: " + before + "\nafter:  " + after);
            for (int rank = 0; rank < 2; rank++) {
                assertThat(after.get(rank).threads())
                        .isLessThanOrEqualTo(before.get(rank).threads());
                // Spark opens a few connections of its own when it first needs them.
                assertThat(after.get(rank).sockets())
                        .isLessThanOrEqualTo(before.get(rank).sockets() + 4);
                // Keeping the messages would take 13 MB.
                assertThat(after.get(rank).heap()).isLessThan(before.get(rank).heap() + (4 << 20));
            }
            assertThat(context.getPersistentRDDs()).hasSize(1);
        }
    }

    /** Spark's UI shows what is in the event log. */
    @Test
    void theKeyIsInNoLogAndNoEvent() throws Exception {
        byte[] key;
        try (SparkTeam team = Probes.start(context, 2, text -> {})) {
            Object tls = field(field(field(team, "hub"), "invitation"), "network");
            key = (byte[]) field(tls, "key");
            assertThatThrownBy(() -> team.run("a stage that fails", Probes.REFUSE_ON_RANK_1))
                    .isInstanceOf(InputException.class);
        }
        Patience.await(
                "the event log to be written",
                () -> logs().contains("\"spark.job.description\":\"probe: a stage that fails"));
        String logs = logs();
        assertThat(logs.contains("Running task"))
                .as("the executors' logs were read")
                .isTrue();
        assertThat(Stream.of(
                        new String(key, ISO_8859_1),
                        Arrays.toString(key),
                        HexFormat.of().formatHex(key),
                        Base64.getEncoder().withoutPadding().encodeToString(key)))
                .noneMatch(logs::contains);
    }

    private static void swap(SparkTeam team, int stages) {
        for (int stage = 0; stage < stages; stage++) {
            assertThat(team.run("swap", Probes.SWAP)).isEqualTo(1 << 13);
        }
    }

    private static String logs() throws IOException {
        StringBuilder text = new StringBuilder(Files.readString(Path.of("target/tests.log"), ISO_8859_1));
        try (Stream<Path> files = Files.walk(DIRECTORY)) {
            for (Path file : files.toList()) {
                if (file.getFileName().toString().matches("stdout|stderr|tests\\.log|app-.*\\.inprogress")) {
                    text.append(Files.readString(file, ISO_8859_1));
                }
            }
        }
        return text.toString();
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }
}
