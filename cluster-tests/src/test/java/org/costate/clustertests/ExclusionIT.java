package org.costate.clustertests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.apache.commons.io.FileUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.master.Master;
import org.apache.spark.deploy.worker.Worker;
import org.apache.spark.rpc.RpcEnv;
import org.apache.spark.scheduler.HealthTracker;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;
import org.apache.spark.scheduler.cluster.ExecutorData;
import org.apache.spark.sql.SparkSession;
import org.costate.api.Costate;
import org.costate.api.Listener;
import org.costate.api.Result;
import org.costate.api.Step;
import org.costate.cluster.Preflight;
import org.costate.cluster.Slots;
import org.costate.cluster.SparkTeam;
import org.costate.cluster.TeamLostException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import scala.Option;

/** A standalone master with two nodes on the loopback, one of which the scheduler stops using while it stays alive. */
@Timeout(900)
class ExclusionIT {
    /** The workers run in this process, and find the installation by SPARK_HOME, which the pom sets. */
    private static final Path DIRECTORY = Path.of("target/executors").toAbsolutePath();

    private static final String STAYING = "127.0.0.1";
    private static final String LEAVING = "127.0.0.2";
    private static final List<RpcEnv> DAEMONS = new ArrayList<>();
    private static SparkSession session;
    private static JavaSparkContext context;

    @BeforeAll
    static void open() throws IOException {
        FileUtils.deleteDirectory(DIRECTORY.toFile());
        Spark.three(DIRECTORY);
        SparkConf daemons = new SparkConf().set("spark.master.rest.enabled", "false");
        DAEMONS.add(Master.startRpcEnvAndEndpoint(STAYING, 0, 0, daemons)._1());
        String master = DAEMONS.get(0).address().toSparkURL();
        for (String node : List.of(STAYING, LEAVING)) {
            DAEMONS.add(Worker.startRpcEnvAndEndpoint(
                    node,
                    0,
                    0,
                    node.equals(STAYING) ? 2 : 1,
                    1024,
                    new String[] {master},
                    DIRECTORY.resolve(node).toString(),
                    Option.apply(DAEMONS.size()),
                    daemons,
                    Option.empty()));
        }
        session = SparkSession.builder()
                .master(master)
                .config(
                        "spark.executor.extraClassPath",
                        Project.JAR
                                + File.pathSeparator
                                + Path.of("target/test-classes").toAbsolutePath())
                .config("spark.executor.extraJavaOptions", Spark.QUICK_JVM + " -XX:+UseSerialGC")
                .config("spark.excludeOnFailure.enabled", true)
                .config("spark.ui.enabled", false)
                .config("spark.costate.executorWait", "10min")
                .getOrCreate();
        context = JavaSparkContext.fromSparkContext(session.sparkContext());
    }

    @AfterAll
    static void close() {
        session.stop();
        DAEMONS.forEach(RpcEnv::shutdown);
    }

    @BeforeEach
    void awaitBothNodes() {
        change(health -> health.nodeIdToExcludedExpiryTime().clear());
        Preflight.check(context, 3);
    }

    @Test
    void aRunGoesOnWithoutANodeThatIsExcludedAfterItsFirstStep(@TempDir Path directory) throws IOException {
        List<String> notes = new CopyOnWriteArrayList<>();
        Listener excluding = new Listener() {
            @Override
            public void step(Step step) {
                if (step.iteration() == 1) {
                    exclude();
                }
            }

            @Override
            public void note(String text) {
                notes.add(text);
            }
        };
        Path run = directory.resolve("run");
        Result result = Costate.on(session)
                .partitions(3)
                .listener(excluding)
                .load(Project.FLOW.toString())
                .solve(run.toString())
                .await();
        assertThat(result.converged()).as(result.message()).isTrue();
        assertThat(notes)
                .anyMatch(note -> note.contains("Spark has excluded a node"))
                .anyMatch(note -> note.startsWith("Going on from iterate"));
        assertThat(Project.assertOptimum(run, Project.FLOW_OPTIMUM)
                        .get("partitions")
                        .asInt())
                .isEqualTo(2);
    }

    @Test
    void aTeamThatStillFitsMovesToTheOtherNode() {
        try (SparkTeam team = Probes.start(context, 2, text -> {})) {
            assertThat(team.runAll("where", Probes.PROCESS)).doesNotHaveDuplicates();
            exclude();
            assertThatThrownBy(() -> team.run("sum", Probes.TOTAL))
                    .isInstanceOf(TeamLostException.class)
                    .hasMessageContaining("excluded");
        }
        try (SparkTeam team = Probes.start(context, Slots.afterLoss(context, 2), text -> {})) {
            assertThat(Set.copyOf(team.runAll("where", Probes.PROCESS))).hasSize(1);
        }
    }

    /** A vendor's Spark may hold slots back in a way of its own. Here an executor's cores are never offered. */
    @Test
    void aStageThatIsNeverScheduledEnds() throws ReflectiveOperationException {
        Object backend = context.sc().schedulerBackend();
        var executors = (scala.collection.Map<?, ?>) CoarseGrainedSchedulerBackend.class
                .getMethod("org$apache$spark$scheduler$cluster$CoarseGrainedSchedulerBackend$$executorDataMap")
                .invoke(backend);
        ExecutorData executor = (ExecutorData) executors.valuesIterator().next();
        context.sc().conf().set("spark.costate.executorTimeout", "3s");
        synchronized (backend) {
            executor.freeCores_$eq(executor.freeCores() - 1);
        }
        try {
            assertThatThrownBy(() -> Probes.start(context, 3, text -> {}))
                    .isInstanceOf(TeamLostException.class)
                    .hasMessageContaining("Spark started no task for 3 s");
        } finally {
            context.sc().conf().remove("spark.costate.executorTimeout");
            synchronized (backend) {
                executor.freeCores_$eq(executor.freeCores() + 1);
            }
        }
    }

    @Test
    void anExecutorHasTheCoresOfItsWorkerAndRunsSideBySideShareItsHeap() {
        assertThat(Preflight.heapPerSlot(context)).isEqualTo(512L << 20);
        for (int runs = 1; runs <= 3; runs++) {
            Slots.shareAmong(context, runs);
            try (SparkTeam team = Probes.start(context, 1, text -> {})) {
                assertThat(team.run("share", Probes.RANKS_PER_HEAP)).isEqualTo(Math.min(2, runs));
            }
        }
        Slots.shareAmong(context, 1);
    }

    private static void exclude() {
        change(health -> health.nodeIdToExcludedExpiryTime().put(LEAVING, Long.MAX_VALUE));
    }

    private static void change(Consumer<HealthTracker> change) {
        TaskSchedulerImpl scheduler = (TaskSchedulerImpl) context.sc().taskScheduler();
        synchronized (scheduler) {
            change.accept(scheduler.healthTrackerOpt().get());
        }
    }
}
