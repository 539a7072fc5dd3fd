package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;

import java.nio.file.Path;
import org.costate.casefile.LoadedCase;
import org.costate.input.InputException;
import org.costate.results.Command;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GivenTest {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    private static final String EARLIER = """
            [mesh]
            box = { size = [2, 1], cells = [3, 2] }
            refine = 1
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            [control]
            k = { element = "P1", initial = "2 + x - y" }
            [equations]
            weak = "dot(u - [x*y, y^2], v) * k * dx"
            """;

    private static final String LATER = """
            [mesh]
            box = { size = [1.7, 1], cells = [5, 3], cell = "tensor" }
            [given]
            wind = { run = "../../earlier", field = "u" }
            level = { run = "../../earlier", field = "k" }
            [time]
            end = 2
            steps = 2
            scheme = "backward-euler"
            [state]
            c = { element = "P1", test = "w", start = "level" }
            [equations]
            weak = "(dt(c) - div(wind)) * w * dx"
            [outputs]
            wind_error = "dot(wind - [x*y, y^2], wind - [x*y, y^2]) * dx"
            state_error = "(c - (2 + x + 5*y))^2 * dx"
            """;

    @TempDir
    static Path folder;

    @BeforeAll
    static void simulateTheEarlierRun() {
        simulate("earlier", EARLIER, 2);
    }

    @ParameterizedTest
    @CsvSource({"1, 1.7", "3, 2", "2, 2.05"})
    void aPolynomialCrossesToAnotherMeshExactly(int partitions, double length) {
        Summary summary = simulate("later" + partitions, LATER, partitions, "mesh.box.size=[" + length + ", 1]");
        assertThat(summary.status()).isEqualTo(Status.CONVERGED);
        assertThat(summary.warnings()).isEmpty();
        assertThat(summary.outputs().values())
                .hasSize(2)
                .allSatisfy(square -> assertThat(square).isLessThan(1e-13));
    }

    @Test
    void aMeshBeyondTheEarlierOneIsRefused() {
        assertThatThrownBy(() -> simulate("beyond", LATER, 2, "mesh.box.size=[3, 1]"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("case.toml:4", "wind", "outside the mesh of its run");
        assertThat(folder.resolve("beyond")).doesNotExist();
    }

    @Test
    void aRunThatDidNotConvergeIsWarnedOf() {
        simulate("stopped", EARLIER, 1, "solver.max_iterations=0");
        assertThat(simulate("warned", LATER, 1, "given.wind.run=" + folder.resolve("stopped"))
                        .warnings())
                .containsExactly("the given field wind comes from a run that did not converge");
    }

    private static Summary simulate(String name, String text, int partitions, String... overrides) {
        LoadedCase loaded = load(folder.resolve(name + "-input"), text, overrides);
        return SPARK.runner()
                .start(new Job(Command.SIMULATE, loaded, at(folder.resolve(name)), Job.Options.of(partitions, false)));
    }
}
