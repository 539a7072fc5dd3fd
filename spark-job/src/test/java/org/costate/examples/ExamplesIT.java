package org.costate.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.costate.casefile.CaseFile;
import org.costate.results.Summary;
import org.costate.run.LocalSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The heavy examples, each at its full size. Those that no other program has solved are checked by their properties. */
class ExamplesIT {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    /** The limit in {@code wing-lift}. */
    private static final double LEAST_LIFT = 0.22;

    @TempDir
    Path runs;

    @ParameterizedTest
    @ValueSource(strings = {"acoustic", "tomography", "duct-re60"})
    void convergesToIndependentFigures(String name) throws IOException {
        examples().matchesItsFigures(name);
    }

    /** The readings come from a ball with m = 0.4, whose edge the grid cannot resolve. The first guess has an error of 1. */
    @Test
    void theWavesShowTheBall() {
        Map<String, Double> outputs = examples().converged("acoustic-3d").outputs();
        assertThat(outputs.get("error")).isLessThan(0.5);
        assertThat(outputs.get("m_centre")).isCloseTo(0.4, withinPercentage(25));
    }

    /** The readings come from a known release. The first guess has an error of 1. */
    @Test
    void theSensorsShowTheRelease() {
        Path wind = runs.resolve("wind");
        examples().simulated("contaminant-3d", "wind.toml", wind);
        Map<String, Double> outputs =
                examples().converged("contaminant-3d", "given.wind.run=" + wind).outputs();
        assertThat(outputs.get("error")).isLessThan(0.25);
        assertThat(outputs.get("released")).isCloseTo(outputs.get("truly_released"), withinPercentage(10));
    }

    /** The first guess leaves the cylinder at rest, and its wake sheds for five periods. */
    @Test
    void turningTheCylinderCutsItsMeanDrag() {
        Path shedding = runs.resolve("shedding");
        examples().simulated("turning-cylinder", "shedding.toml", shedding);
        Summary summary =
                examples().converged("turning-cylinder", "given.u0.run=" + shedding, "given.p0.run=" + shedding);
        assertThat(summary.newtonIterations()).isLessThanOrEqualTo(15);
        assertThat(summary.outputs().get("mean_drag"))
                .isLessThan(0.96 * summary.start().outputs().get("mean_drag"));
    }

    /** The wing without control is feasible, and the free optimum is not. So the limit is active and has a price. */
    @Test
    void theWingThatKeepsItsLiftLiesBetweenTheFreeOptimumAndNoControl() {
        Summary uncontrolled = examples().simulated("wing", CaseFile.NAME, runs.resolve("uncontrolled"));
        Summary free = examples().converged("wing");
        Summary lifting = examples().converged("wing-lift");
        assertThat(LEAST_LIFT)
                .isStrictlyBetween(
                        free.outputs().get("lift"), uncontrolled.outputs().get("lift"));
        assertThat(lifting.outputs().get("lift")).isCloseTo(LEAST_LIFT, withinPercentage(1e-3));
        assertThat(lifting.objective()).isStrictlyBetween(free.objective(), uncontrolled.objective());

        // Near the free optimum the cost is quadratic in the lift, so it is half its slope times the lift regained.
        double regained = LEAST_LIFT - free.outputs().get("lift");
        assertThat(lifting.objective() - free.objective())
                .isCloseTo(lifting.constraints().get("lift").multiplier() * regained / 2, withinPercentage(10));
    }

    /** The readings come from a lens that is 250 m/s faster. The starting model has an error of 1. */
    @Test
    void theShotsShowTheLens() {
        Map<String, Double> outputs = examples().converged("waveform").outputs();
        assertThat(outputs.get("error")).isLessThan(0.5);
        assertThat(outputs.get("lens")).isCloseTo(250, withinPercentage(25));
    }

    /** Without the limit the centre is too hot, so the limit is active and has a price. */
    @Test
    void theTileIsHeatedUpToItsLimit() {
        Summary.ConstraintValue safe =
                examples().converged("safe-heating").constraints().get("safe");
        assertThat(safe.value()).isCloseTo(378, withinPercentage(1e-5));
        assertThat(safe.multiplier()).isNegative();
    }

    /** On a coarser mesh. None of the loads is idle, so at the best worst case all do the same work. */
    @Test
    void theBracketBearsItsLoadsAboutEqually() {
        Summary bracket = examples().converged("bracket", "mesh.box.cells=[24, 12]", "parameters.radius=0.006");
        assertThat(bracket.objective()).isLessThan(0.2 * bracket.start().objective());
        assertThat(bracket.outputs().get("mean_compliance")).isCloseTo(bracket.objective(), withinPercentage(2));
    }

    private Examples examples() {
        return new Examples(SPARK.runner(), runs);
    }
}
