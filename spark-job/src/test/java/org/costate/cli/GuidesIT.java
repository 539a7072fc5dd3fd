package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the guides in this JVM, with a temporary folder for their {@code demo/}. */
class GuidesIT {
    private static final Pattern BLOCK = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL);

    @TempDir
    Path folder;

    @Test
    void calibrationFindsTheConstantsThatMadeItsReadings() throws IOException {
        follow("calibrate");

        assertThat(number("rod-fit", "/scalars/alpha")).isCloseTo(2.5, withinPercentage(0.01));
        assertThat(number("rod-fit", "/scalars/beta")).isCloseTo(10, withinPercentage(0.01));
        assertThat(number("noisy-fit", "/uncertainty/scalars/beta/lower")).isLessThan(10);
        assertThat(number("noisy-fit", "/uncertainty/scalars/beta/upper")).isGreaterThan(10);
        assertThat(number("plate-fit", "/fit/chi_squared_per_reading")).isCloseTo(1, withinPercentage(1));
    }

    @Test
    void designsWriteTheirGeometry() throws IOException {
        follow("design");

        assertThat(folder.resolve("body-run/shape.msh")).isNotEmptyFile();
        assertThat(folder.resolve("diffuser-run/design.svg")).isNotEmptyFile();
        assertThat(folder.resolve("diffuser-run/design.stl")).isNotEmptyFile();
    }

    @Test
    void theScheduleKeepsItsLimit() throws IOException {
        follow("control-in-time");

        assertThat(number("slab-run", "/outputs/hottest")).isCloseTo(1200, withinPercentage(1e-3));
        assertThat(Files.readAllLines(folder.resolve("profile.csv"))).hasSize(12);
    }

    @Test
    void aFitGetsIntervalsAndADesignKeepsItsRisk() throws IOException {
        follow("uncertainty");

        double trueHeat = 2.4e6;
        assertThat(number("plate-fit", "/outputs/heat"))
                .isCloseTo(trueHeat, within(3 * number("plate-fit", "/uncertainty/outputs/heat/sd")));
        assertThat(number("tile-run", "/constraints/safe/value")).isLessThan(378.001);
    }

    @Test
    void everyRemedyReachesTheOptimum() throws IOException {
        follow("convergence");

        assertThat(number("stopped", "/scalars/beta")).isCloseTo(10, withinPercentage(0.01));
        assertThat(number("reduced", "/scalars/beta")).isCloseTo(10, withinPercentage(0.01));
        double byFenics = 0.962758836483;
        assertThat(number("continued", "/objective")).isCloseTo(byFenics, withinPercentage(1e-4));
    }

    /** Each command must succeed, unless its comment gives another exit status. */
    private void follow(String guide) throws IOException {
        List<String> lines = BLOCK.matcher(Files.readString(Path.of("../docs/guides", guide + ".md")))
                .results()
                .flatMap(block -> block.group(1).lines())
                .toList();
        assertThat(lines).isNotEmpty().allMatch(line -> line.startsWith("costate "));
        for (String line : lines) {
            String[] parts = line.split(" +# exit status ", -1);
            Ending ending = Ending.of(Arrays.stream(parts[0].split(" ", -1))
                    .skip(1)
                    .map(word -> word.replace("'", "").replace("demo/", folder + "/"))
                    .toArray());
            assertThat(ending.status())
                    .as(line + "\n" + ending.out() + ending.err())
                    .isEqualTo(parts.length > 1 ? Integer.parseInt(parts[1]) : 0);
        }
    }

    private double number(String run, String pointer) throws IOException {
        JsonNode value = new ObjectMapper()
                .readTree(folder.resolve(run).resolve("summary.json").toFile())
                .at(pointer);
        assertThat(value.isNumber()).as(pointer).isTrue();
        return value.asDouble();
    }
}
