package org.costate.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import org.costate.casefile.CaseFile;
import org.costate.results.Summary;
import org.costate.run.LocalSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The shape examples. Those that no other program has solved are checked by their properties. */
class ShapeExamplesIT {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    @TempDir
    Path runs;

    @Test
    void theObstacleIsPironneaus() throws IOException {
        new Examples(SPARK.runner(), runs).matchesItsFigures("obstacle");
    }

    /** Poiseuille's flow dissipates 12 μ U² l / w. The ends alone have that much, and the area is worth something. */
    @Test
    void theBendLosesLessThanACircularOne() {
        Summary summary = converged("bend");
        double perLength = 12 * 0.05 * 0.25 * 0.25 / 0.02;
        assertThat(summary.start().objective()).isCloseTo(perLength * (0.06 + 0.015 * Math.PI), withinPercentage(10));
        assertThat(summary.objective())
                .isStrictlyBetween(perLength * 0.06, 0.92 * summary.start().objective());
        assertThat(summary.constraints().get("area").multiplier()).isNegative();
    }

    /** No shape has less than the nominal stress along the 30 mm of the thin part, and each carries the whole force. */
    @Test
    void theFilletRemovesMostOfTheConcentration() {
        Summary summary = converged("fillet");
        assertThat(summary.objective())
                .isStrictlyBetween(
                        100e6 * Math.pow(3, 1.0 / 16), 0.6 * summary.start().objective());
        assertThat(summary.outputs().get("force")).isCloseTo(100e6 * 0.01, withinPercentage(1e-4));
    }

    /** Without walls the optimum has 95.4% of the sphere's drag (Bourot, 1974). Walls favour a slender body still more. */
    @Test
    void theBodyBeatsTheSphere() {
        Summary summary = converged("body-3d");
        Summary sphere = new Examples(SPARK.runner(), runs).simulated("body-3d", CaseFile.NAME, runs.resolve("sphere"));
        assertThat(summary.objective() / sphere.objective()).isBetween(0.85, 0.954);
        assertThat(summary.outputs().get("surface")).isGreaterThan(Math.PI);
        assertThat(summary.constraints().get("volume").value()).isCloseTo(Math.PI / 6, withinPercentage(1e-5));
    }

    private Summary converged(String name) {
        return new Examples(SPARK.runner(), runs).converged(name);
    }
}
