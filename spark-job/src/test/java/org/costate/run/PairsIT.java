package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;
import static org.costate.run.SmallCases.solve;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.results.Command;
import org.costate.results.HistoryRow;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.sweep.Points;
import org.costate.sweep.Study;
import org.costate.sweep.Sweep;
import org.costate.team.StepRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** L-BFGS pairs on Spark: as broadcasts, and from one point of a sweep to the next. */
class PairsIT {
    private static final String FLUX = """
            [mesh]
            box = { size = [1, 1], cells = [6, 3] }
            [parameters]
            k = 1
            [state]
            u = { element = "P1", test = "v" }
            [control]
            q = { element = "P1", on = "top" }
            [equations]
            weak = "(dot(grad(u), grad(v)) + u*v + u^3*v/10) * dx - q*v * ds(top)"
            [objective]
            minimize = "(u - k*x*y)^2 * dx + 1e-3*q^2 * ds(top)"
            [solver]
            tolerance = 1e-5
            """;

    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"qn-rsqp, control.q.initial=0", "newton-cg, control.q.lower=-0.2"})
    void broadcastPairsGiveTheSameHistory(String method, String override) {
        assertThat(history("broadcast", method, override))
                .hasSizeGreaterThan(3)
                .isEqualTo(history("partitioned", method, override));
    }

    @Test
    void aSweepsPointGainsFromItsNeighboursPairs() {
        Path out = folder.resolve("sweep");
        List<Integer> steps = new ArrayList<>();
        Sweep.run(
                new Study(
                        Command.SOLVE,
                        at(SmallCases.write(folder.resolve("case"), FLUX)),
                        List.of("solver.method=lbfgs"),
                        Points.of(null, List.of("parameters.k=1,-1")),
                        at(out),
                        3),
                slots -> SPARK.context(),
                (point, row, reused) -> steps.add(row.newtonIterations()));
        // The neighbour's optimum is twice as far away as zero is, so only its pairs can save steps.
        assertThat(steps.get(1)).isLessThan(steps.get(0) * 2 / 3);
    }

    private List<StepRecord> history(String storage, String method, String override) {
        List<StepRecord> steps = new ArrayList<>();
        Summary summary = SPARK.runner(new RunListener() {
                    @Override
                    public void step(HistoryRow row) {
                        steps.add(row.step());
                    }
                })
                .start(solve(
                        load(folder, FLUX, "solver.lbfgs_storage=" + storage, "solver.method=" + method, override),
                        folder.resolve(storage),
                        3));
        assertThat(summary.status()).isEqualTo(Status.CONVERGED);
        return steps;
    }
}
