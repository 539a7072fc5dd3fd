package org.costate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.meshfile.Lines;
import org.costate.probe.Probe;
import org.costate.probe.ProbePoints;
import org.costate.probe.ProbeTable;
import org.costate.run.Runner;
import org.costate.storage.Folder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "probe",
        description = "Sample the fields of a run along a line, on a grid or at listed points.",
        sortOptions = false,
        footer = {
            "  costate probe runs/demo --from 0,0.5 --to 2,0.5 --field u",
            "  costate probe runs/demo --grid 200,100 --out fields.parquet",
            "  costate probe runs/demo --points stations.csv --time 0.5"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ProbeCommand implements Callable<Integer> {
    private static final int SAMPLES = 101;

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The directory of a run, or one of its .pvtu or .pvd files.")
    String directory;

    @Option(names = "--from", paramLabel = "X,Y,Z", description = "The start of the line, or a corner of the grid.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "X,Y,Z", description = "The end of the line, or the opposite corner.")
    @Nullable
    String to;

    @Option(names = "--samples", paramLabel = "N", description = "The points on the line. Default: " + SAMPLES + ".")
    @Nullable
    Integer samples;

    @Option(
            names = "--grid",
            paramLabel = "NX,NY,NZ",
            description = "The points along each axis of a grid, which by default spans the mesh.")
    @Nullable
    String grid;

    @Option(
            names = "--points",
            paramLabel = "FILE",
            description = "A CSV or Parquet table with the columns x, y and z.")
    @Nullable
    String table;

    @Option(
            names = "--field",
            paramLabel = "NAME",
            split = ",",
            description = "A field to sample. May be repeated. Default: all.")
    List<String> fields = new ArrayList<>();

    @Option(names = "--time", paramLabel = "T", description = "Only the stored time nearest to this. Default: all.")
    @Nullable
    Double time;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "A .csv or .parquet file. Default: CSV on the standard output.")
    @Nullable
    String out;

    @Override
    public Integer call() throws IOException {
        if (out != null && !out.matches("(?s).*\\.(csv|parquet)")) {
            throw new InputException(Place.of("--out " + out), "the name must end in .csv or .parquet");
        }
        Probe all = Probe.open(CommandLinePaths.of(directory));
        Probe probe = time == null ? all : all.at(time);
        ProbeTable sampled =
                probe.sample(points(probe), fields, spec.commandLine().getErr()::println);
        if (out == null) {
            sampled.writeCsv(spec.commandLine().getOut());
            return ExitStatus.CONVERGED;
        }
        Location file = CommandLinePaths.lasting(out);
        Folder folder = Runner.directory(file.parent()).folder();
        if (out.endsWith(".csv")) {
            folder.write(file.name(), bytes -> sampled.writeCsv(new OutputStreamWriter(bytes, UTF_8)));
        } else {
            sampled.writeParquet(folder, file.name());
        }
        spec.commandLine().getOut().println("Wrote " + Words.count(sampled.rows(), "row") + " to " + file);
        return ExitStatus.CONVERGED;
    }

    private ProbePoints points(Probe probe) {
        int dimension = probe.dimension();
        if (table != null && from == null && to == null && grid == null && samples == null) {
            return ProbePoints.listed(
                    CommandLinePaths.of(table), dimension, spec.commandLine().getErr()::println);
        }
        double[][] ends = from == null || to == null
                ? null
                : new double[][] {numbers("--from", from, dimension), numbers("--to", to, dimension)};
        if (table == null && grid == null && ends != null) {
            return ProbePoints.line(ends[0], ends[1], Objects.requireNonNullElse(samples, SAMPLES));
        }
        if (table == null && grid != null && samples == null && (from == null) == (to == null)) {
            double[] counts = numbers("--grid", grid, dimension);
            if (DoubleStream.of(counts).anyMatch(count -> count != Math.rint(count))) {
                throw new InputException(Place.of("--grid " + grid), "these must be whole numbers");
            }
            double[][] corners = ends == null ? probe.bounds() : ends;
            return ProbePoints.grid(
                    corners[0],
                    corners[1],
                    DoubleStream.of(counts).mapToInt(count -> (int) count).toArray());
        }
        throw new InputException(
                Place.of("probe"),
                "give a line by --from and --to, a grid by --grid with or without those two, or else --points");
    }

    private static double[] numbers(String option, String text, int dimension) {
        Place place = Place.of(option + " " + text);
        double[] numbers = Stream.of(text.split(",", -1))
                .mapToDouble(word -> Lines.real(word.strip(), place))
                .toArray();
        if (numbers.length != dimension || !DoubleStream.of(numbers).allMatch(Double::isFinite)) {
            throw new InputException(
                    place,
                    "the mesh is " + dimension + "D, so give " + Words.count(dimension, "number")
                            + ", with commas between them");
        }
        return numbers;
    }
}
