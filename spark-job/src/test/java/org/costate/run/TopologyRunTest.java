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
import org.costate.input.InputException;
import org.costate.results.Command;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What a run of topology optimisation chooses, stores and goes on from. */
class TopologyRunTest {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    /** The volume is the filtered density's, so the temperature's multiplier vanishes in its adjoint. */
    static final String SINK = """
            [mesh]
            box = { size = [1, 1], cells = [6, 6], cell = "tensor" }
            [state]
            T = { element = "P1", test = "v" }
            s = { element = "P1", test = "w" }
            [control]
            a = { element = "P0", initial = 0.4, lower = 0, upper = 1 }
            [equations]
            weak = "((0.01 + s^3)*dot(grad(T), grad(v)) - v + 0.02*dot(grad(s), grad(w)) + (s - a)*w)*dx"
            [[dirichlet]]
            field = "T"
            on = "left"
            where = "y < 0.2"
            value = 0
            [objective]
            minimize = "T*dx"
            [[constraints]]
            name = "material"
            value = "s*dx"
            upper = 0.4
            """;

    @TempDir
    Path folder;

    @Test
    void aRunThatIsCutOffGoesOnToTheSameOptimumOnOtherPartitions() {
        Summary whole = SPARK.runner().start(solve(load(folder, SINK), folder.resolve("whole"), 1));
        assertThat(whole.status()).as(whole.message()).isEqualTo(Status.CONVERGED);
        assertThat(whole.method()).isEqualTo("mma");
        assertThat(whole.constraints().get("material").value()).isCloseTo(0.4, within(1e-4));

        Path out = folder.resolve("out");
        Summary cut = SPARK.runner().start(solve(load(folder, SINK, "solver.max_iterations=3"), out, 3));
        assertThat(cut.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(cut.designChange()).isCloseTo(0.1, within(1e-12));
        Summary resumed = SPARK.runner().resume(at(out), 2, List.of("solver.max_iterations=500"));
        assertThat(resumed.newtonIterations()).isEqualTo(whole.newtonIterations());
        assertThat(resumed.objective()).isCloseTo(whole.objective(), within(1e-6));
        assertThat(out.resolve("design.stl")).isNotEmptyFile();
        assertThat(out.resolve("design.svg")).content().contains("<path");
    }

    @Test
    void aRunFromBeforeTheMethodWasRecordedKeepsLnks() throws IOException {
        Path out = folder.resolve("out");
        SPARK.runner().start(solve(load(folder, SINK, "solver.max_iterations=0", "solver.method=lnks"), out, 1));
        SmallCases.write(out, SINK + "[solver]\nmax_iterations = 1\n");
        Files.writeString(out.resolve("run.json"), "{\"format_version\": 1, \"command\": \"solve\"}");
        Files.writeString(out.resolve("design.stl"), "mine");
        Summary resumed = SPARK.runner().resume(at(out), 1, List.of());
        assertThat(resumed.method()).isEqualTo("lnks");
        assertThat(resumed.designChange()).isNaN();
        assertThat(out.resolve("design.stl")).hasContent("mine");
    }

    @Test
    void theNamesOfTheSurfacesAreReservedOnlyForARunThatWritesThem() throws IOException {
        Path out = Files.createDirectory(folder.resolve("out"));
        Path mine = Files.writeString(out.resolve("design.svg"), "mine");
        Job job = solve(load(folder, SINK, "solver.max_iterations=0"), out, 1);
        assertThatThrownBy(() -> SPARK.runner().start(job))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("design.svg");
        Files.delete(mine);
        SPARK.runner().start(job);
        assertThat(mine).exists();
        SPARK.runner().start(new Job(Command.SIMULATE, job.loaded(), job.out(), Job.Options.of(1, true)));
        assertThat(mine).doesNotExist();
    }
}
