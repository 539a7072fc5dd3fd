package org.costate.clustertests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.clustertests.Project.FIRST_STEP;
import static org.costate.clustertests.Project.FLOW;
import static org.costate.clustertests.Project.FLOW_MESH;
import static org.costate.clustertests.Project.FLOW_OPTIMUM;
import static org.costate.clustertests.Project.JAR;
import static org.costate.clustertests.Project.assertOptimum;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.costate.storage.Claim;
import org.costate.storage.Folder;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code spark-submit} to YARN with the files in {@code cluster-configs}. Only the containers are made smaller. */
class YarnIT {

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    static Path servers;

    private static S3Server s3;
    private static Hadoop hadoop;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path directory;

    private Spark spark;

    @BeforeAll
    static void start() throws Exception {
        s3 = new S3Server(servers, "your-bucket");
        hadoop = new Hadoop(servers, s3.settings());
    }

    @AfterAll
    static void stop() {
        try {
            hadoop.close();
        } finally {
            s3.close();
        }
    }

    @BeforeEach
    void install() throws IOException {
        spark = Spark.three(directory);
        hadoop.serve(spark);
    }

    @Test
    void clientModeReadsCaseMeshAndSensorsFromHdfsAndWritesToS3() throws Exception {
        for (String file : List.of("radiation/case.toml", "radiation/sensors.csv", "meshes/rod.msh")) {
            hadoop.upload(Project.ROOT.resolve("examples").resolve(file), "hdfs:///client/" + file);
        }
        String out = "s3a://your-bucket/client";
        spark.complete(
                spark.launcher(),
                "--properties-file",
                Configs.YARN,
                JAR,
                "solve",
                "hdfs:///client/radiation",
                "--out",
                out,
                "--partitions",
                2);
        JsonNode summary = new ObjectMapper().readTree(hadoop.folder(out).read("summary.json"));
        assertThat(summary.get("partitions").asInt()).isEqualTo(2);
        // The values that made the readings.
        assertThat(summary.at("/scalars/alpha").asDouble()).isCloseTo(2.5, withinPercentage(1e-3));
        assertThat(summary.at("/scalars/beta").asDouble()).isCloseTo(10, withinPercentage(1e-3));
        assertThat(hadoop.folder(out).list()).contains("sensors.csv", "solution.pvtu", "history", "iterates");
    }

    @Test
    void clusterModeTakesShippedFilesAndItsSecondAttemptGoesOnAfterAKilledDriver() throws Exception {
        String out = "hdfs:///runs/killed";
        try (Child run = spark.submit(
                "--properties-file",
                Configs.YARN,
                "--deploy-mode",
                "cluster",
                "--files",
                FLOW + "," + FLOW_MESH,
                JAR,
                "solve",
                "flow.toml",
                "--out",
                out,
                "--partitions",
                2)) {
            run.await("a step was stored", () -> hadoop.folder(out).exists(FIRST_STEP));
            byte[] firstStep = hadoop.folder(out).read(FIRST_STEP);
            containers("ApplicationMaster").get(0).destroyForcibly();
            assertThat(hadoop.folder(out).exists("summary.json")).isFalse();
            run.assertExit(0);
            assertThat(hadoop.folder(out).read(FIRST_STEP)).isEqualTo(firstStep);
        }
        assertThat(summary(out).get("partitions").asInt()).isEqualTo(2);
    }

    @Test
    void theEmrStepRunsWithItsOwnArguments() throws Exception {
        hadoop.upload(JAR, "s3://your-bucket/costate.jar");
        uploadFlow("s3://your-bucket/cases");
        Files.write(
                spark.conf().resolve("spark-defaults.conf"),
                Configs.emrSparkDefaults().entrySet().stream()
                        .map(Object::toString)
                        .toList());
        Object[] arguments = Configs.AWS.treeToValue(Configs.emrStep().get("Args"), Object[].class);
        arguments[0] = spark.launcher().resolveSibling(arguments[0].toString());
        spark.complete(arguments);
        summary("s3://your-bucket/runs/flow");
    }

    @Test
    void theCronLineSweepsDespitePreemptionAndSucceedsWhenNothingIsLeftToDo() throws Exception {
        uploadFlow("hdfs:///studies");
        Path installation = Files.createDirectory(directory.resolve("costate"));
        Files.createSymbolicLink(installation.resolve("costate.jar"), JAR);
        Files.createSymbolicLink(installation.resolve("cluster-configs"), Project.CONFIGS);
        Configs.Cron cron = Configs.cron();
        cron.variables().forEach(spark.environment::putIfAbsent);
        spark.environment.put("COSTATE", installation.toString());
        Folder nightly = hadoop.folder(cron.variables().get("STUDY") + "/nightly");

        try (Child firstNight = spark.run("sh", "-c", cron.command())) {
            firstNight.await(
                    "a step was stored",
                    () -> nightly.folder("points").list().stream()
                            .anyMatch(point -> nightly.folder("points/" + point).exists(FIRST_STEP)));
            containers("ExecutorBackend").get(0).destroy();
            firstNight.assertExit(0);
        }
        JsonNode points =
                new ObjectMapper().readTree(nightly.read("sweep.json")).get("points");
        assertThat(points.findValuesAsText("status")).containsExactly("converged", "converged", "converged");
        assertThat(points.at("/2/objective").asDouble()).isCloseTo(FLOW_OPTIMUM, withinPercentage(1e-4));

        spark.complete("sh", "-c", cron.command());
        assertThat(new ObjectMapper().readTree(nightly.read("sweep.json")).get("points"))
                .isEqualTo(points);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hdfs:///folder", "s3a://your-bucket/folder"})
    void aFileIsReplacedWholeOrNotAtAllAndAFolderHasOneWriter(String uri) {
        Folder folder = hadoop.folder(uri);
        folder.write("file", "first");
        folder.write("file", "second");
        assertThatThrownBy(() -> folder.write("file", out -> {
                    out.writeBytes("half");
                    throw new IOException("the source failed");
                }))
                .hasMessageEndingWith("the source failed");
        assertThat(folder.list()).containsExactly("file");
        assertThat(folder.read("file")).asString().isEqualTo("second");
        try (Claim claim = Claim.on(folder).orElseThrow()) {
            assertThat(Claim.on(folder)).isEmpty();
            claim.confirm();
        }
    }

    private static void uploadFlow(String uri) throws IOException {
        hadoop.upload(FLOW, uri + "/flow/case.toml");
        hadoop.upload(FLOW_MESH, uri + "/examples/meshes/square.msh");
    }

    private static List<ProcessHandle> containers(String mainClass) {
        return Child.running(ProcessHandle.current(), mainClass);
    }

    private static JsonNode summary(String run) throws IOException {
        return assertOptimum(hadoop.folder(run).open("summary.json"), FLOW_OPTIMUM);
    }
}
