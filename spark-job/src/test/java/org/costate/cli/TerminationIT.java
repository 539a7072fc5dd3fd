package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.run.SmallCases;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TerminationIT {
    /** Its one step would take an hour. */
    private static final String ENDLESS = """
            [mesh]
            box = { size = [1, 1], cells = [60, 60] }
            [state]
            u = { element = "P1", test = "v" }
            [equations]
            weak = "(dt(u)*v + (1 + u^2)*dot(grad(u), grad(v)) - x*v) * dx"
            [time]
            end = 1
            steps = 900000
            scheme = "backward-euler"
            """;

    @TempDir
    Path folder;

    @Test
    void sigtermWithinAStepLeavesAMessageAndASummaryAndTheRunResumes() throws IOException, InterruptedException {
        Path run = folder.resolve("run");
        Path file = SmallCases.write(folder.resolve("case"), ENDLESS);
        for (List<String> command : List.of(
                List.of("simulate", file.toString(), "--out", run.toString()), List.of("resume", run.toString()))) {
            Files.deleteIfExists(run.resolve("summary.json"));
            assertThat(terminated(command))
                    .contains("the run was cancelled", "costate resume")
                    .doesNotContain("\tat ");
            assertThat(run.resolve("summary.json")).content().contains("\"not-converged\"", "\"cancelled\"");
        }
        Files.writeString(
                run.resolve("case.toml"),
                Files.readString(run.resolve("case.toml")).replace("900000", "2"));
        assertThat(Ending.of("resume", run).status()).isZero();
    }

    /** What a command says on its standard error when it gets SIGTERM after it has set its problem up. */
    private String terminated(List<String> arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(arguments);
        Path err = folder.resolve("err.txt");
        Process process =
                new ProcessBuilder(command).redirectError(err.toFile()).start();
        try (BufferedReader out = process.inputReader(StandardCharsets.UTF_8)) {
            assertThat(out.lines().anyMatch(line -> line.contains("states on"))).isTrue();
            process.toHandle().destroy();
            assertThat(process.waitFor()).isEqualTo(128 + 15);
            return Files.readString(err);
        } finally {
            process.destroyForcibly();
        }
    }
}
