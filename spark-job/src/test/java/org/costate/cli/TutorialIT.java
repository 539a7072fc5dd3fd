package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the tutorial's commands as they are printed. */
class TutorialIT {
    @TempDir
    Path folder;

    @Test
    void findsTheConstantsThatMadeItsReadings() throws IOException, InterruptedException {
        String script = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs/tutorial.md")))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
        String path = Path.of("../bin").toAbsolutePath() + File.pathSeparator + System.getenv("PATH");

        Ending ending = Ending.ofProcess(
                folder,
                Map.of("PATH", path, "JAVA_OPTS", "-Xshare:off -XX:TieredStopAtLevel=1"),
                "bash",
                "-ec",
                script);

        assertThat(ending.status()).as(ending.out() + ending.err()).isZero();
        assertConstants("found", 2, 3);
        assertConstants("study/points/power-11", 2.2, 3.3);
        assertThat(folder.resolve("found/report.html")).exists();
        assertThat(folder.resolve("study/report.html")).exists();
    }

    private void assertConstants(String prefix, double k, double cooling) throws IOException {
        Path named = folder.resolve(prefix);
        try (var runs = Files.newDirectoryStream(named.getParent(), named.getFileName() + "*")) {
            JsonNode scalars = new ObjectMapper()
                    .readTree(runs.iterator().next().resolve("summary.json").toFile())
                    .get("scalars");
            assertThat(scalars.get("k").asDouble()).isCloseTo(k, withinPercentage(1e-3));
            assertThat(scalars.get("cooling").asDouble()).isCloseTo(cooling, withinPercentage(1e-3));
        }
    }
}
