package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;
import static org.costate.run.SmallCases.solve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.input.InputException;
import org.costate.results.Command;
import org.costate.results.OutputTable;
import org.costate.results.RunDirectory;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.storage.Folder;
import org.costate.storage.ParquetInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole runs of cases with time, and what they store. */
class TimeRunTest {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    /** The state is u0 + a·t, and its end should be x + 6. */
    private static final String DRIFT = """
            [mesh]
            box = { size = [1], cells = [2] }
            refine = 1
            [time]
            end = 2
            steps = 8
            scheme = "crank-nicolson"
            [state]
            u = { element = "P1", test = "v", start = "u0" }
            [control]
            u0 = { element = "P1", coarsen = 1 }
            a = { initial = 1 }
            [equations]
            weak = "(dt(u) - a)*v*dx"
            [objective]
            minimize = "final((u - x - 6)^2*dx) + (u0 - x)^2*dx"
            """;

    @TempDir
    Path folder;

    @Test
    void theSeriesHoldsTheStatesOfTheOptimum() throws IOException {
        Path out = folder.resolve("out");
        Summary summary = SPARK.runner()
                .start(solve(load(folder, DRIFT, "solver.snapshots=2", "continuation.refine=[0]"), out, 2));
        assertThat(summary.status()).isEqualTo(Status.CONVERGED);
        assertThat(summary.controls()).isEqualTo(3 + 1);
        Folder series = Runner.directory(at(out)).series();
        assertThat(series.list()).containsExactlyInAnyOrder("step=0", "step=4", "step=8");
        for (int step = 0; step <= 8; step += 4) {
            Map<Double, Double> values = byPosition(series.folder("step=" + step));
            double time = step / 4.0;
            assertThat(values).hasSize(5).allSatisfy((x, u) -> assertThat(u).isCloseTo(x + 3 * time, within(1e-6)));
        }
        assertThat(Files.readString(out.resolve("solution.pvd")))
                .contains("timestep=\"1.0\" file=\"solution/step-000004.pvtu\"");
        assertThat(out.resolve("solution/step-000004/part-00001.vtu")).exists();
    }

    @Test
    void aRunGoesOnOnOtherPartitionsAndReplacesItsSeries() {
        Path out = folder.resolve("out");
        Summary first = SPARK.runner()
                .start(solve(load(folder, DRIFT, "solver.max_iterations=1", "solver.method=lbfgs"), out, 2));
        assertThat(first.status()).isEqualTo(Status.NOT_CONVERGED);
        Summary second = SPARK.runner().resume(at(out), 1, List.of("solver.max_iterations=50", "solver.snapshots=1"));
        assertThat(second.scalars().get("a")).isCloseTo(3, within(1e-5));
        assertThat(Runner.directory(at(out)).series().list()).containsExactlyInAnyOrder("step=0", "step=8");
    }

    /** u' = u² from 1 has no solution beyond t = 1, and a step of backward Euler has none once 4 Δt u > 1. */
    @Test
    void aSimulationThatFailsKeepsItsGoodSteps() throws IOException {
        Path out = folder.resolve("out");
        String text = """
                mesh.box = { size = [1], cells = [2] }
                time = { end = 2, steps = 20, scheme = "backward-euler" }
                state.u = { element = "P1", test = "v", start = 1 }
                equations.weak = "(dt(u) - u^2)*v*dx"
                outputs = { t = "t", mean = "u*dx", top = "peak(u*dx)" }
                """;
        Summary summary = SPARK.runner()
                .start(new Job(
                        Command.SIMULATE, load(folder, text, "solver.snapshots=5"), at(out), Job.Options.of(2, false)));
        assertThat(summary.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(summary.message()).contains("time step 6 (t = 0.6", "up to t = 0.5");
        assertThat(summary.time()).isEqualTo(new Summary.Marched(5, 0.5));
        assertThat(summary.outputs().values()).allMatch(value -> value.isNaN());

        RunDirectory run = Runner.directory(at(out));
        OutputTable table = OutputTable.read(run);
        assertThat(table.outputs().keySet()).containsExactly("t_", "mean");
        assertThat(table.times())
                .containsExactly(0, 0.1, 0.2, 0.3, 0.4, 0.5)
                .isEqualTo(table.outputs().get("t_"));
        assertThat(table.outputs().get("mean"))
                .containsExactly(
                        DoubleStream.iterate(1, u -> 5 * (1 - Math.sqrt(1 - 0.4 * u)))
                                .limit(6)
                                .toArray(),
                        within(1e-9));
        assertThat(run.series().list()).containsExactlyInAnyOrder("step=0", "step=4", "step=5");
        ParquetInput.read(
                run.series().folder("step=5"),
                "part-00000.parquet",
                rows -> assertThat(rows.columns())
                        .containsExactly(
                                "t", "role", "field", "component", "node", "x", "y", "z", "value", "multiplier"));
        assertThat(Files.readString(out.resolve("report.html"))).contains("id=\"outputs\"");
    }

    /** Here u = u0 at every time, so the Hessian is a mass matrix, with the weight added at the node that is read. */
    @Test
    void theStoredVarianceIsTheDiagonalOfTheInverseHessian() throws IOException {
        Path out = folder.resolve("out");
        Path readings = Files.writeString(folder.resolve("one.csv"), "x,t,value\n0,0.3,1\n");
        String text = DRIFT.replace("a = { initial = 1 }", "").replace(" - a)", ")")
                + "[[observations]]\nfield = 'u'\nweight = 5\nfile = '" + readings + "'\n";
        Summary summary = SPARK.runner()
                .start(solve(load(folder, text, "objective.minimize=12*u0^2*dx", "solver.eigenpairs=2"), out, 2));
        assertThat(summary.warnings()).isEmpty();
        // The inverse of [9 2 0; 2 8 2; 0 2 4].
        Map<Double, Double> variance =
                byPosition(Runner.directory(at(out)).uncertainty().folder("variance"));
        assertThat(variance.keySet()).containsExactly(0.0, 0.5, 1.0);
        assertThat(variance.values().stream().mapToDouble(v -> 236 * v).toArray())
                .containsExactly(new double[] {28, 36, 68}, within(1e-5));
        String leading =
                Files.readAllLines(out.resolve("uncertainty/eigenvalues.csv")).get(1);
        assertThat(Double.parseDouble(leading.substring(2))).isCloseTo(5 * 28 / 96.0, within(1e-7));
        assertThat(Files.readString(out.resolve("solution.pvtu"))).contains("u0_variance");
    }

    @ParameterizedTest
    @CsvSource({
        "solver.method=lnks, cannot solve a case with [time]",
        "solver.eigenpairs=3, no [[observations]]",
        "solver.hessian_levels=3, needs mesh.refine = 2"
    })
    void aSettingThatDoesNotSuitTheCaseIsRefused(String override, String message) {
        assertThatThrownBy(() -> Runner.checkInput(load(folder, DRIFT, override), Command.SOLVE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static Map<Double, Double> byPosition(Folder table) {
        Map<Double, Double> values = new TreeMap<>();
        for (String file : table.list()) {
            ParquetInput.read(table, file, rows -> {
                double[] x = rows.doubles("x");
                double[] value = rows.doubles("value");
                IntStream.range(0, x.length).forEach(row -> values.put(x[row], value[row]));
            });
        }
        return values;
    }
}
