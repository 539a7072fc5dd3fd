package org.costate.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.costate.casefile.CaseFile;
import org.costate.casefile.LoadedCase;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.run.LocalSpark;
import org.costate.run.SmallCases;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples of topology optimisation that are too slow for every build. */
class TopologyIT {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    @TempDir
    Path runs;

    @ParameterizedTest
    @ValueSource(strings = {"mbb-beam", "heat-sink", "cantilever-3d"})
    void reachesTheOptimumOfAnotherMethod(String name) throws IOException {
        new Examples(SPARK.runner(), runs).matchesItsFigures(name);
        assertThat(runs.resolve(name).resolve("design.stl")).isNotEmptyFile();
    }

    /** On a coarser mesh. */
    @Test
    void aContinuationEndsInBlackAndWhite() {
        Path file = Path.of("..", "examples", "mbb-beam", "sharp.toml")
                .toAbsolutePath()
                .normalize();
        LoadedCase loaded =
                CaseFile.load(SmallCases.at(file), List.of("mesh.box.cells=[30, 10]", "parameters.radius=1.2"));
        Summary summary = SPARK.runner().start(SmallCases.solve(loaded, runs.resolve("sharp"), 2));
        assertThat(summary.status()).as(summary.message()).isEqualTo(Status.CONVERGED);
        assertThat(summary.outputs().get("grey")).isLessThan(0.15);
        assertThat(summary.constraints().get("material").value()).isBetween(0.499, 0.5005);
    }
}
