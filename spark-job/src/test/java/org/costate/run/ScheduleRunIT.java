package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;
import static org.costate.run.SmallCases.solve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.storage.Folder;
import org.costate.storage.ParquetInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Whole runs with controls in time, and what they store. */
class ScheduleRunIT {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    /** The optimum is a = 2t, f = (t + x, ty) and k = (1, 2), at no cost. */
    private static final String TRACKING = """
            mesh = { box = { size = [1, 1], cells = [2, 1] }, refine = 1 }
            time = { end = 2, steps = 4, scheme = "crank-nicolson" }
            state.u = { element = "P1", test = "v" }
            equations.weak = "(dt(u) - a - k[0] - k[1] + 3)*v*dx + (dot(f, [1, 0]) - t - x)*v*ds(top)"
            objective.minimize = "(u - t^2)^2*dx + (a - 2*t)^2 + (k[0] - 1)^2 + (k[1] - 2)^2 + dot(f - [t + x, t*y], f - [t + x, t*y])*ds(top)"
            [control]
            a = { in_time = "P1" }
            k = { in_time = "P0", intervals = 2, shape = 2 }
            f = { in_time = "P1", intervals = 2, element = "P1", shape = "vector", on = "top" }
            """;

    @TempDir
    Path folder;

    @Test
    void aRunGoesOnOnOtherPartitionsAndStoresItsControlsAgainstTime() throws IOException {
        Path out = folder.resolve("out");
        Summary first = SPARK.runner()
                .start(solve(
                        load(folder, TRACKING, "solver.max_iterations=2", "solver.method=lbfgs", "solver.snapshots=2"),
                        out,
                        2));
        assertThat(first.status()).isEqualTo(Status.NOT_CONVERGED);
        Summary second = SPARK.runner()
                .resume(at(out), 1, List.of("solver.max_iterations=100", "solver.method=gauss-newton-cg"));
        assertThat(second.status()).isEqualTo(Status.CONVERGED);
        assertThat(second.controls()).isEqualTo(5 + 2 * 2 + 3 * 2 * 5);
        assertThat(second.scalars()).isEmpty();
        assertOptimal(Runner.directory(at(out)).controls());
        assertThat(Files.readString(out.resolve("report.html"))).contains("\"name\" : \"k[1]\"");
        assertThat(Files.readString(out.resolve("solution/step-000002.pvtu"))).contains("Name=\"f\"");
    }

    /** The coarse stage has half the steps, and its optimum is the fine one's. */
    @Test
    void aCoarserStageHandsItsControlsOn() {
        Path out = folder.resolve("out");
        Summary summary = SPARK.runner()
                .start(solve(
                        load(
                                folder,
                                TRACKING,
                                "continuation.refine=[0]",
                                "solver.hessian_levels=2",
                                "solver.snapshots=0"),
                        out,
                        2));
        assertThat(summary.status()).isEqualTo(Status.CONVERGED);
        assertOptimal(Runner.directory(at(out)).controls());
    }

    private static void assertOptimal(Folder table) {
        List<Double> errors = new ArrayList<>();
        table.list()
                .forEach(file -> ParquetInput.read(table, file, rows -> {
                    String name = rows.constantText("field") + rows.constantInt("component");
                    double[] t = rows.doubles("t");
                    double[] x = rows.doubles("x");
                    double[] values = rows.doubles("value");
                    for (int row = 0; row < t.length; row++) {
                        errors.add(values[row]
                                - Map.of("a0", 2 * t[row], "k0", 1.0, "k1", 2.0, "f0", t[row] + x[row], "f1", t[row])
                                        .get(name));
                    }
                }));
        assertThat(errors).hasSize(39).allSatisfy(error -> assertThat(error).isCloseTo(0, within(1e-4)));
    }
}
