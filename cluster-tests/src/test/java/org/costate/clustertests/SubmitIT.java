package org.costate.clustertests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.clustertests.Project.FLOW;
import static org.costate.clustertests.Project.FLOW_OPTIMUM;
import static org.costate.clustertests.Project.JAR;
import static org.costate.clustertests.Project.assertOptimum;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The one jar on two executor processes, so that sockets and serialisation are really used. */
class SubmitIT {
    static final String TWO_EXECUTORS = "local-cluster[2,1,1024]";

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path directory;

    @Test
    void theDuctOnSpark3() throws Exception {
        try (Child run = Spark.three(directory)
                .submit("--master", TWO_EXECUTORS, JAR, "solve", Project.DUCT, "--out", "run", "--partitions", 2)) {
            run.await("two executors ran", () -> run.executors().size() == 2);
            run.assertExit(0);
        }
        assertSolvedAtOnce(Project.DUCT_OPTIMUM);
    }

    /** Each executor has its own loopback, so a process that announces or binds a wrong address is not reached. */
    @Test
    void aSolveAcrossNetworkNamespaces() throws Exception {
        Spark spark = Spark.three(directory);
        spark.insist("spark.master=spark://10.77.0.1:7077", "spark.cores.max=2", "spark.costate.executorWait=10min");
        Path script = Spark.install("namespaces", directory);
        spark.complete(
                "unshare",
                "--net",
                "--pid",
                "--mount-proc",
                "--kill-child",
                script,
                "spark-submit",
                JAR,
                "solve",
                FLOW,
                "--out",
                "run",
                "--partitions",
                2);
        assertSolvedAtOnce(FLOW_OPTIMUM);
    }

    @Test
    void dynamicAllocationIsBadInputAndLeavesNothingBehind() throws Exception {
        Spark spark = Spark.three(directory);
        spark.insist("spark.dynamicAllocation.enabled=true");
        try (Child run = spark.submit("--master", TWO_EXECUTORS, JAR, "solve", FLOW, "--out", "run")) {
            assertThat(run.assertExit(2)).contains("spark.dynamicAllocation.enabled=false");
        }
        assertThat(directory.resolve("run")).doesNotExist();
    }

    private void assertSolvedAtOnce(double optimum) throws Exception {
        JsonNode summary = assertOptimum(directory.resolve("run"), optimum);
        assertThat(summary.get("partitions").asInt()).isEqualTo(2);
        assertThat(summary.get("retries").asInt()).isZero();
    }
}
