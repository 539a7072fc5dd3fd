package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;
import static org.costate.run.SmallCases.solve;
import static org.costate.verification.ShapeCases.QUARTER;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.costate.casefile.LoadedCase;
import org.costate.input.InputException;
import org.costate.results.Command;
import org.costate.results.RunDirectory;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.verification.ShapeCases;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What a run with {@code [shape]} stores, and how it goes on. */
class ShapeRunIT {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    @TempDir
    Path folder;

    @Test
    void resumesOnOtherPartitionsToTheSameOptimum() {
        Summary whole = SPARK.runner().start(solve(load(folder, QUARTER), folder.resolve("whole"), 2));
        Path out = folder.resolve("cut");
        Summary cut = SPARK.runner().start(solve(load(folder, QUARTER, "solver.max_iterations=3"), out, 2));
        assertThat(cut.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(out.resolve(RunDirectory.SHAPE)).exists();
        Summary resumed = SPARK.runner().resume(at(out), 3, List.of("solver.max_iterations=100"));
        assertThat(resumed.status()).isEqualTo(Status.CONVERGED);
        assertThat(resumed.method()).isEqualTo("newton-cg");
        assertThat(resumed.newtonIterations()).isEqualTo(whole.newtonIterations());
        assertThat(resumed.objective()).isCloseTo(whole.objective(), withinPercentage(1e-7));
    }

    @Test
    void storesTheMovedMesh() {
        Path out = folder.resolve("out");
        Summary summary = SPARK.runner().start(solve(load(folder, QUARTER), out, 2));
        SparkSession session = SPARK.session();
        List<Row> rows = session.read()
                .parquet(out.resolve("iterates/iteration=" + summary.newtonIterations())
                        .toString())
                .where("field = 'u'")
                .select("x", "y", "value")
                .collectAsList();
        assertThat(rows).hasSize(13 * 13).allSatisfy(row -> {
            double square = row.getDouble(0) * row.getDouble(0) + row.getDouble(1) * row.getDouble(1);
            assertThat(row.getDouble(2)).isCloseTo((4 / Math.PI - square) / 4, within(5e-3));
        });
        List<Row> qualities = session.read()
                .parquet(out.resolve("history").toString())
                .orderBy("iteration")
                .select("cell_quality")
                .collectAsList();
        assertThat(qualities.get(0).getDouble(0)).isCloseTo(Math.sqrt(0.75), within(1e-12));
        assertThat(qualities).allSatisfy(row -> assertThat(row.getDouble(0)).isBetween(0.3, 1.0));

        String fixed = QUARTER.replaceFirst("(?s)\\[shape].*?\\[equations]", "[equations]")
                .replaceFirst("box = .*", "file = '" + out.resolve(RunDirectory.SHAPE) + "'")
                .replaceFirst("(?s)\\[\\[constraints]].*?\\[objective]", "[objective]");
        Summary simulated = SPARK.runner()
                .start(new Job(
                        Command.SIMULATE, load(folder, fixed), at(folder.resolve("fixed")), Job.Options.of(1, false)));
        assertThat(simulated.objective()).isCloseTo(summary.objective(), withinPercentage(1e-6));
        assertThat(simulated.outputs().get("inner")).isCloseTo(summary.outputs().get("inner"), withinPercentage(1e-6));

        assertThatThrownBy(() -> load(folder, fixed + "[given]\ng = { run = '" + out + "', field = 'u' }"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("has moved its mesh");
    }

    @Test
    void aMeshOfTheUsersIsNeverReplaced() throws IOException {
        Path out = Files.createDirectories(folder.resolve("out"));
        Path own = Files.writeString(out.resolve(RunDirectory.SHAPE), "mine");
        assertThatThrownBy(() -> SPARK.runner().start(solve(load(folder, QUARTER), out, 1)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("shape.msh would be overwritten");
        for (int run = 0; run < 2; run++) {
            SPARK.runner()
                    .start(new Job(Command.SOLVE, load(folder, SmallCases.SLOPE), at(out), Job.Options.of(1, true)));
        }
        assertThat(own).hasContent("mine");
    }

    @Test
    void aCollapsingDisplacementNamesTheMesh() {
        LoadedCase loaded = load(
                folder,
                ShapeCases.RECTANGLE,
                "shape.displacement='[0, (stretch - 1)*x*y/2]'",
                "objective.minimize='1*dx'");
        Summary summary = SPARK.runner().start(solve(loaded, folder.resolve("out"), 1));
        assertThat(summary.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(summary.message()).contains("mesh cannot follow");
    }

    @Test
    void refusesAMethodOfTheFullSpace() {
        assertThatThrownBy(() -> Runner.checkInput(load(folder, QUARTER, "solver.method=n-rsqp"), Command.SOLVE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("n-rsqp cannot move free boundaries");
    }
}
