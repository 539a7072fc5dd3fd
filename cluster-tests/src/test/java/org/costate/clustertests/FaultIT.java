package org.costate.clustertests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.clustertests.Project.FLOW;
import static org.costate.clustertests.Project.FLOW_OPTIMUM;
import static org.costate.clustertests.Project.JAR;
import static org.costate.clustertests.Project.assertOptimum;
import static org.costate.clustertests.SubmitIT.TWO_EXECUTORS;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** A solve that loses a process after its first Newton step still finds the optimum. */
class FaultIT {

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path directory;

    @Test
    void aKilledExecutorThatDoesNotComeBackLeavesFewerPartitions() throws Exception {
        Spark spark = Spark.three(directory);
        Path jvmOptions = Files.createFile(directory.resolve("jvm-options"));
        spark.insist(
                "spark.executor.extraJavaOptions=-XX:VMOptionsFile=" + jvmOptions,
                "spark.cores.max=2",
                "spark.scheduler.minRegisteredResourcesRatio=1",
                "spark.scheduler.maxRegisteredResourcesWaitingTime=10min",
                "spark.costate.executorWait=3s");
        try (Child run = solve(spark, TWO_EXECUTORS)) {
            awaitAStep(run);
            // The worker will start another executor, which this holds up for ever.
            Files.writeString(jvmOptions, "-XX:+UnlockDiagnosticVMOptions -XX:+PauseAtStartup");
            run.executors().get(0).destroyForcibly();
            assertThat(run.assertExit(0)).contains("Going on from iterate");
        }
        JsonNode summary = assertOptimum(directory.resolve("run"), FLOW_OPTIMUM);
        assertThat(summary.get("retries").asInt()).isPositive();
        assertThat(summary.get("partitions").asInt()).isEqualTo(1);
    }

    @Test
    void experimentsGoOnAfterAnExecutorIsKilled() throws Exception {
        Path tomography = Project.ROOT.resolve("examples/tomography/case.toml");
        try (Child run = Spark.three(directory)
                .submit("--master", TWO_EXECUTORS, JAR, "solve", tomography, "--out", "run", "--partitions", 2)) {
            awaitAStep(run);
            run.executors().get(0).destroyForcibly();
            assertThat(run.assertExit(0)).contains("Going on from iterate");
        }
        assertOptimum(directory.resolve("run"), 1.16181890416);
    }

    @Test
    void aHungExecutorIsReplacedOnSpark4() throws Exception {
        Spark spark = Spark.four(directory);
        spark.insist("spark.costate.executorTimeout=10s");
        try (Child run = solve(spark, TWO_EXECUTORS)) {
            awaitAStep(run);
            Child.freeze(run.executors().get(0));
            assertThat(run.assertExit(0)).contains("was silent for 10 s", "Going on from iterate");
        }
        JsonNode summary = assertOptimum(directory.resolve("run"), FLOW_OPTIMUM);
        assertThat(summary.get("partitions").asInt()).isEqualTo(2);
    }

    @Test
    void aKilledDriverIsResumedOnAnotherNumberOfPartitions() throws Exception {
        Spark spark = Spark.three(directory);
        try (Child killedOnClosing = solve(spark, "local[2]")) {
            awaitAStep(killedOnClosing);
        }
        assertThat(directory.resolve("run/summary.json")).doesNotExist();
        try (Child run = spark.submit(JAR, "resume", "run", "--partitions", 3)) {
            assertThat(run.assertExit(0)).contains("Going on from iterate");
        }
        JsonNode summary = assertOptimum(directory.resolve("run"), FLOW_OPTIMUM);
        assertThat(summary.get("partitions").asInt()).isEqualTo(3);
    }

    @Test
    void aFullDiskLosesNoEarlierIterate() throws Exception {
        Spark spark = Spark.three(directory);
        Path disk = Files.createDirectory(directory.resolve("run"));
        spark.complete("mount", "-t", "tmpfs", "-o", "size=16m", "disk", disk);
        try {
            try (Child run = solve(spark, "local[2]")) {
                awaitAStep(run);
                assertThatThrownBy(() -> Files.write(disk.resolve("ballast"), new byte[16 << 20]))
                        .hasMessageContaining("No space left");
                assertThat(run.assertExit(3))
                        .containsPattern("cannot write .*: No space left on device. costate resume");
            }
            Files.delete(disk.resolve("ballast"));
            assertThat(spark.complete(spark.launcher(), JAR, "resume", "run"))
                    .containsPattern("Going on from iterate [1-9]");
            assertOptimum(disk, FLOW_OPTIMUM);
        } finally {
            spark.complete("umount", disk);
        }
    }

    private static Child solve(Spark spark, String master) throws Exception {
        return spark.submit("--master", master, JAR, "solve", FLOW, "--out", "run", "--partitions", 2);
    }

    private void awaitAStep(Child run) throws Exception {
        run.await(
                "a step was stored", () -> Files.exists(directory.resolve("run").resolve(Project.FIRST_STEP)));
    }
}
