package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.io.FileUtils;
import org.costate.casefile.LoadedCase;
import org.costate.input.InputException;
import org.costate.results.Command;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.taylor.TaylorTest;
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

    @Test
    void aRunKeepsItsGivenRunAndFilesAndNoticesWhenTheyChange() throws IOException {
        Path source = folder.resolve("source");
        FileUtils.copyDirectory(folder.resolve("earlier").toFile(), source.toFile());
        String[] overrides = {
            "given.wind.run=" + source, "given.level={ file = '" + source + "/solution.pvtu', field = 'k' }"
        };
        Summary first = simulate("kept", LATER, 2, overrides);
        assertThat(first.outputs().get("state_error")).isLessThan(1e-13);
        Supplier<Job> again = () -> new Job(
                Command.SIMULATE,
                load(folder.resolve("kept-input"), LATER, overrides),
                at(folder.resolve("kept")),
                Job.Options.of(2, true));
        assertThat(again.get().wasBegun()).isTrue();
        Path list = source.resolve("solution.pvtu");
        String pieces = Files.readString(list);
        Files.writeString(list, pieces.replaceFirst("(<Piece [^>]*>)\\s*<Piece [^>]*>", "$1"));
        assertThat(again.get().wasBegun()).isFalse();
        Files.writeString(list, pieces);
        Files.writeString(source.resolve("case.toml"), "\n", StandardOpenOption.APPEND);
        assertThat(again.get().wasBegun()).isFalse();

        FileUtils.deleteDirectory(source.toFile());
        Summary resumed = SPARK.runner().resume(at(folder.resolve("kept")), 3, List.of("solver.tolerance=1e-9"));
        assertThat(resumed.outputs().values()).hasSize(2).allMatch(square -> square < 1e-13);
    }

    @Test
    void aRunsFieldStaysWhereItIsUnderAMovingMesh() {
        String text = """
                [mesh]
                box = { size = [1, 1], cells = [3, 3] }
                [given]
                wind = { run = "../../earlier", field = "u" }
                level = { run = "../../earlier", field = "k" }
                [state]
                c = { element = "P1", test = "w" }
                [control]
                a = { initial = 0.1 }
                [shape]
                displacement = "[a*x, 0]"
                [equations]
                weak = "(c - level + 4)*w*dx"
                [objective]
                minimize = "(c + wind[0]^2*3/2.25)*dx"
                """;
        LoadedCase loaded = load(folder.resolve("moving-input"), text);
        TaylorTest.Report report = SPARK.runner().check(loaded, 2, TaylorTest::run);
        assertThat(report.passed()).isTrue();
        Summary summary = SPARK.runner()
                .start(new Job(Command.SOLVE, loaded, at(folder.resolve("moving")), Job.Options.of(3, false)));
        // At the end L, the mean over y of the integrand is L - 2.5 + L²/2.25, whose root is 1.5.
        assertThat(summary.scalars().get("a")).isCloseTo(0.5, within(1e-6));
    }

    private static Summary simulate(String name, String text, int partitions, String... overrides) {
        LoadedCase loaded = load(folder.resolve(name + "-input"), text, overrides);
        return SPARK.runner()
                .start(new Job(Command.SIMULATE, loaded, at(folder.resolve(name)), Job.Options.of(partitions, false)));
    }
}
