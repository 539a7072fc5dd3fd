package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.costate.run.SmallCases;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class MainTest {
    private static final String ROD = "../examples/radiation";

    @TempDir
    Path directory;

    @Test
    void aRunThatStopsShortIsKeptAndResumed() {
        Path run = directory.resolve("a run");
        Ending stopped = Ending.of("solve", ROD, "--out", run, "--set", "solver.max_iterations=1");
        assertThat(stopped.status()).as(stopped.err()).isEqualTo(1);
        assertThat(stopped.out()).contains("399 states and 2 controls", "Not converged after 1 step");
        assertThat(stopped.err())
                .contains("not converged", "costate resume '" + run + "' --set solver.max_iterations=100");

        Ending refused = Ending.of("solve", ROD, "--out", run);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("--overwrite");

        Ending resumed = Ending.of("resume", run, "--set", "solver.max_iterations=100");
        assertThat(resumed.status()).as(resumed.err()).isZero();
        assertThat(resumed.out()).containsPattern("alpha +2\\.(5|4999)").contains("Results are in " + run);
        assertThat(run.resolve(SparkLog.NAME))
                .content()
                .containsPattern("(?s)Running Spark version.*Running Spark version");
    }

    @Test
    void aSimulationThatStopsShortPrintsNoOutputs() {
        Path file = SmallCases.write(directory.resolve("case"), SmallCases.SOURCE);
        Ending ending = Ending.of(
                "simulate",
                file,
                "--out",
                directory.resolve("run"),
                "--set",
                "control.f.initial=500",
                "--set",
                "solver.max_iterations=1");
        assertThat(ending.status()).isEqualTo(1);
        assertThat(ending.out()).doesNotContain("middle");
        assertThat(ending.err()).contains("the equations are not solved at the last iterate");
    }

    @Test
    void checkPrintsTheOrdersOfItsRemainders() {
        Ending ending = Ending.of("check", ROD, "--partitions", 2);

        assertThat(ending.status()).as(ending.err()).isZero();
        assertThat(ending.out()).contains("gradient: passed (order ", "Hessian: passed (order ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            slove                                       | solve
            solve                                       | CASE
            solve ROD --partitons 2                     | --partitions
            solve ROD --partitions 0                    | choose from 1
            solve ROD --master lokal                    | use local[N]
            solve ROD/cas.toml                          | did you mean "case.toml"?
            solve ROD --set dirichlet[0].on=lft         | did you mean "left"?
            solve ROD --set equations.weak=T**2*v*dx    | ^
            simulate ROD --noise -1                     | not negative
            """)
    void badInputEndsWithTwoAndLeavesNothing(String arguments, String cause) {
        Ending ending = Ending.of(
                (Object[]) (arguments.replace("ROD", ROD) + " --out " + directory.resolve("run")).split(" ", -1));

        assertThat(ending.status()).isEqualTo(2);
        assertThat(ending.err()).contains(cause).doesNotContain("\tat ");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void meshDescribesAFileWhateverTheLocale() throws IOException {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            JsonNode mesh = new ObjectMapper()
                    .readTree(Ending.of("mesh", "../examples/meshes/rod.msh", "--json")
                            .out());
            assertThat(mesh.get("vertices").asInt()).isEqualTo(201);
            assertThat(mesh.get("volume").asDouble()).isCloseTo(1, within(1e-12));
            assertThat(mesh.at("/regions/west").asInt()).isEqualTo(100);
            assertThat(Ending.of("mesh", "../examples/meshes/rod.msh").out())
                    .contains("1D mesh of 200 cells", "volume 1.0");
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void everyCommandHasHelpWithAnExampleAndIsCompleted() throws IOException {
        String completion = Ending.of("completion").out();
        String manual = Files.readString(Path.of("../docs/commands.md"));
        for (String command : new CommandLine(Main.class).getSubcommands().keySet()) {
            assertThat(Ending.of(command, "--help").out()).containsPattern("Examples:\\s+costate " + command);
            assertThat(completion).contains("_picocli_costate_" + command);
            assertThat(manual).contains("costate " + command);
        }
    }
}
