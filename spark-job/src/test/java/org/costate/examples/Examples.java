package org.costate.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.costate.casefile.CaseFile;
import org.costate.casefile.LoadedCase;
import org.costate.files.Location;
import org.costate.results.Command;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.run.Job;
import org.costate.run.Runner;

/** Runs the cases in {@code examples/} as they are written, and checks their answers. */
record Examples(Runner runner, Path runs) {
    /** Those that {@link ExamplesIT} solves. Any other directory with a case is solved by every build. */
    static final Set<String> HEAVY = Set.of(
            "acoustic",
            "acoustic-3d",
            "bracket",
            "safe-heating",
            "tomography",
            "waveform",
            "cantilever-3d",
            "contaminant-3d",
            "duct-re60",
            "heat-sink",
            "mbb-beam",
            "wing",
            "wing-lift",
            "bend",
            "body-3d",
            "fillet",
            "obstacle",
            "turning-cylinder");

    private static final Path DIRECTORY = Path.of("..", "examples");
    private static final int PARTITIONS = 2;

    /**
     * A row of {@code expected.csv}: a figure that Costate did not make.
     *
     * @param tolerance relative, or absolute where the value is 0
     */
    private record Figure(String example, String quantity, double value, double tolerance, String source) {}

    static List<String> names() throws IOException {
        try (Stream<Path> entries = Files.list(DIRECTORY)) {
            return entries.filter(entry -> Files.exists(entry.resolve(CaseFile.NAME)))
                    .map(entry -> entry.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    /** Fails unless the example converges to its figures in {@code expected.csv}, of which it must have some. */
    void matchesItsFigures(String name) throws IOException {
        List<Figure> figures = figures().stream()
                .filter(figure -> figure.example().equals(name))
                .toList();
        assertThat(figures).as("the rows for %s in expected.csv", name).isNotEmpty();
        Summary summary = converged(name);
        Map<String, Double> found = new HashMap<>(summary.outputs());
        found.putAll(summary.scalars());
        found.put("objective", summary.objective());
        for (Figure figure : figures) {
            double allowed = figure.tolerance() * (figure.value() == 0 ? 1 : Math.abs(figure.value()));
            assertThat(found.get(figure.quantity()))
                    .as("%s of %s, against %s", figure.quantity(), name, figure.source())
                    .isCloseTo(figure.value(), within(allowed));
        }
    }

    /** Solves an example that has controls, and simulates any other. */
    Summary converged(String name, String... overrides) {
        LoadedCase loaded = load(name, CaseFile.NAME, overrides);
        return run(
                loaded.definition().controls().isEmpty() ? Command.SIMULATE : Command.SOLVE,
                loaded,
                runs.resolve(name));
    }

    Summary simulated(String name, String file, Path out) {
        return run(Command.SIMULATE, load(name, file), out);
    }

    private Summary run(Command command, LoadedCase loaded, Path out) {
        Summary summary = runner.start(new Job(command, loaded, at(out), Job.Options.of(PARTITIONS, false)));
        assertThat(summary.status())
                .as("%s: %s", out.getFileName(), summary.message())
                .isEqualTo(Status.CONVERGED);
        return summary;
    }

    private static LoadedCase load(String name, String file, String... overrides) {
        return CaseFile.load(at(DIRECTORY.resolve(name).resolve(file)), List.of(overrides));
    }

    private static Location at(Path path) {
        return Location.of(path.toAbsolutePath().normalize().toString(), Configuration::new);
    }

    private static List<Figure> figures() throws IOException {
        try (var table = Examples.class.getResourceAsStream("expected.csv")) {
            return new String(table.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split(",", 5))
                    .map(row ->
                            new Figure(row[0], row[1], Double.parseDouble(row[2]), Double.parseDouble(row[3]), row[4]))
                    .toList();
        }
    }
}
