package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;
import static org.costate.run.SmallCases.solve;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.verification.LimitCases;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a run with pointwise constraints stores, and how it goes on. */
class LimitRunIT {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    @TempDir
    Path folder;

    @Test
    void storesTheMultiplierAndTheViolation() {
        Path out = folder.resolve("out");
        Summary summary = SPARK.runner().start(solve(load(folder, LimitCases.PEAK, "solver.method=lnks"), out, 2));
        assertThat(summary.status()).isEqualTo(Status.CONVERGED);
        assertThat(summary.method()).isEqualTo("interior-point");
        Summary.ConstraintValue clearance = summary.constraints().get("clearance");
        assertThat(clearance.value()).isCloseTo(0.5, within(1e-7));
        assertThat(clearance.multiplier()).isCloseTo(24, withinPercentage(0.01));
        assertThat(clearance.violation()).isBetween(0.0, 1e-8);
        List<Row> active = SPARK.session()
                .read()
                .parquet(out.resolve("iterates/iteration=" + summary.newtonIterations())
                        .toString())
                .where("role = 'constraint' and field = 'clearance' and value != 0")
                .select("x")
                .collectAsList();
        assertThat(active)
                .singleElement()
                .satisfies(row -> assertThat(row.getDouble(0)).isEqualTo(0.5));
    }

    @ParameterizedTest
    @CsvSource({"slope,interior-point", "tank,interior-point", "slope,lbfgs"})
    void resumesOnOtherPartitionsToTheSameOptimum(String name, String method) {
        String text = name.equals("slope") ? LimitCases.SLOPE : LimitCases.TANK;
        String chosen = "solver.method=" + method;
        Summary whole = SPARK.runner().start(solve(load(folder, text, chosen), folder.resolve("whole"), 1));
        Path out = folder.resolve("cut");
        int half = whole.newtonIterations() / 2;
        Summary cut = SPARK.runner().start(solve(load(folder, text, chosen, "solver.max_iterations=" + half), out, 2));
        assertThat(cut.status()).isEqualTo(Status.NOT_CONVERGED);
        Summary resumed = SPARK.runner().resume(at(out), 3, List.of("solver.max_iterations=500"));
        assertThat(resumed.status()).isEqualTo(Status.CONVERGED);
        assertThat(resumed.objective()).isCloseTo(whole.objective(), withinPercentage(1e-3));
        assertThat(resumed.newtonIterations()).isLessThanOrEqualTo(whole.newtonIterations() + half);
    }
}
