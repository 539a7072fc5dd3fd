package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;
import static org.costate.run.SmallCases.solve;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.results.HistoryRow;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A coarser problem changes the way to the optimum, and neither the optimum nor the first guess. */
class CoarseStartTest {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    private static final String ALWAYS = "solver.coarse_start=always";

    /** A steel sheet that radiates, with a heater of limited flux and power. */
    private static final String SHEET = """
            [mesh]
            box = { size = [0.3, 0.2], cells = [4, 3] }
            refine = 2
            [state]
            T = { element = "P1", test = "v", initial = 300 }
            [control]
            q = { element = "P1", initial = 100, lower = 0, upper = 1500 }
            [equations]
            weak = "(0.03*dot(grad(T), grad(v)) + 0.8*5.67e-8*(T^4 - 300^4)*v - q*v) * dx"
            [[dirichlet]]
            field = "T"
            on = "left"
            value = 300
            [objective]
            minimize = "((T - 400)^2 + 1e-4*q^2) * dx"
            [[constraints]]
            name = "power"
            value = "q * dx"
            upper = 45
            """;

    /** Water in a closed cell, stirred by a body force. Its pressure is fixed only up to a constant. */
    private static final String CELL = """
            [mesh]
            box = { size = [0.01, 0.01], cells = [10, 10] }
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            p = { element = "P1", test = "q" }
            [control]
            f = { element = "P1", shape = "vector" }
            [define]
            wanted = "0.01*[sin(100*pi*x)^2*sin(200*pi*y), -sin(200*pi*x)*sin(100*pi*y)^2]"
            [equations]
            weak = "(1e-3*inner(grad(u), grad(v)) + 998*dot(grad(u)*u, v) - p*div(v) - q*div(u) - dot(f, v)) * dx"
            [[dirichlet]]
            field = "u"
            on = "top"
            value = "[0.005*sin(100*pi*x), 0]"
            [[dirichlet]]
            field = "u"
            on = ["left", "right", "bottom"]
            value = "[0, 0]"
            [objective]
            minimize = "(dot(u - wanted, u - wanted) + 1e-8*dot(f, f)) * dx"
            """;

    /** Oxygen in tissue, with Michaelis-Menten uptake, a supply through one face and one scalar control. */
    private static final String TISSUE = """
            [mesh]
            box = { size = [1e-3, 1e-3, 1e-3], cells = [4, 3, 3] }
            [state]
            c = { element = "P2", test = "v", initial = 0.05 }
            [control]
            j = { element = "P1", on = "left", initial = 1e-7 }
            rate = { initial = 2e-4, lower = 1e-4, upper = 1e-3 }
            [equations]
            weak = "(2e-9*dot(grad(c), grad(v)) + rate*c/(0.02 + c)*v) * dx - j*v * ds(left)"
            [[dirichlet]]
            field = "c"
            on = "right"
            value = 0.05
            [objective]
            minimize = "(c - 0.1 - 100*y)^2 * dx + 1e5*j^2 * ds(left) + 1e-5*(rate - 3e-4)^2"
            """;

    @TempDir
    Path folder;

    @Test
    void aRefinedMeshStartsFromTheMeshBelow() {
        assertSameOptimum(SHEET);
    }

    @Test
    void taylorHoodElementsStartFromStabilisedLinearOnes() {
        assertSameOptimum(CELL);
    }

    @Test
    void quadraticElementsStartFromLinearOnes() {
        assertSameOptimum(TISSUE);
    }

    /** Full-space steps lose their way from 300 K to 900 K, on every mesh. */
    @Test
    void aCoarserProblemThatFailsDoesNoHarm() {
        String hot = SHEET.replace("T - 400", "T - 900")
                .replace("1e-4*q", "1e-6*q")
                .replace("upper = 1500", "upper = 3e4")
                .replace("upper = 45", "upper = 1200");
        Summary plain = SPARK.runner().start(solve(load(folder, hot, "mesh.refine=1"), folder.resolve("plain"), 1));
        Summary nested =
                SPARK.runner().start(solve(load(folder, hot, "mesh.refine=1", ALWAYS), folder.resolve("nested"), 1));
        assertThat(nested.status()).isEqualTo(Status.CONVERGED);
        assertThat(nested.objective()).isCloseTo(plain.objective(), withinPercentage(1e-4));
    }

    @Test
    void aRunThatIsCutShortResumes() {
        Summary whole = SPARK.runner().start(solve(load(folder, SHEET), folder.resolve("whole"), 1));
        Path out = folder.resolve("out");
        Summary cut = SPARK.runner().start(solve(load(folder, SHEET, ALWAYS, "solver.max_iterations=1"), out, 2));
        assertThat(cut.status()).isEqualTo(Status.NOT_CONVERGED);
        Summary resumed = SPARK.runner().resume(at(out), 3, List.of("solver.max_iterations=100"));
        assertThat(resumed.status()).isEqualTo(Status.CONVERGED);
        assertThat(resumed.objective()).isCloseTo(whole.objective(), withinPercentage(1e-4));
    }

    private void assertSameOptimum(String text) {
        List<HistoryRow> rows = new ArrayList<>();
        RunListener listener = new RunListener() {
            @Override
            public void step(HistoryRow row) {
                rows.add(row);
            }
        };
        Summary plain = SPARK.runner().start(solve(load(folder, text), folder.resolve("plain"), 1));
        Summary nested = SPARK.runner(listener).start(solve(load(folder, text, ALWAYS), folder.resolve("nested"), 2));

        assertThat(List.of(plain.status(), nested.status())).containsOnly(Status.CONVERGED);
        assertThat(rows.get(1).step().safeguard()).contains("coarse-start");
        assertThat(nested.start().objective()).isCloseTo(plain.start().objective(), withinPercentage(1e-4));
        assertThat(nested.objective()).isCloseTo(plain.objective(), withinPercentage(1e-4));
        assertThat(nested.newtonIterations()).isLessThanOrEqualTo(plain.newtonIterations());
    }
}
