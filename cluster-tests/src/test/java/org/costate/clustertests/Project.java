package org.costate.clustertests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files under test, and the optima that FEniCS finds for two cases. */
final class Project {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    static final Path JAR = ROOT.resolve("spark-job/target/costate.jar");
    static final Path CONFIGS = ROOT.resolve("cluster-configs");

    static final Path FLOW = ROOT.resolve("cluster-tests/flow.toml");
    static final Path FLOW_MESH = ROOT.resolve("examples/meshes/square.msh");
    static final double FLOW_OPTIMUM = 0.955964502575;

    static final Path DUCT = ROOT.resolve("examples/duct/case.toml");
    static final double DUCT_OPTIMUM = 22.4138584412;

    /** The executors begin the Krylov solve of step 2 when a run has this file. */
    static final String FIRST_STEP = "checkpoints/000001.json";

    private Project() {}

    /** Checks the summary of a run, and returns it. */
    static JsonNode assertOptimum(Path run, double optimum) throws IOException {
        return assertOptimum(Files.newInputStream(run.resolve("summary.json")), optimum);
    }

    static JsonNode assertOptimum(InputStream summaryFile, double optimum) throws IOException {
        try (summaryFile) {
            JsonNode summary = new ObjectMapper().readTree(summaryFile);
            assertThat(summary.get("status").asText()).isEqualTo("converged");
            assertThat(summary.get("objective").asDouble()).isCloseTo(optimum, withinPercentage(1e-4));
            return summary;
        }
    }
}
