package org.costate.probe;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.files.FileSearch;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.mesh.Limits;
import org.costate.meshfile.Lines;
import org.costate.results.RunDirectory;
import org.costate.vtu.VtuFile;

/** The stored fields of a run, at one time or at several. Only one piece of them is in memory at once. */
public final class Probe {
    private static final Pattern DATA_SET = Pattern.compile("<DataSet timestep=\"([^\"]*)\" file=\"([^\"]*)\"");

    private final List<Snapshot> snapshots;

    /** Its time is NaN if it has none. */
    private record Snapshot(double time, Location file) {}

    private Probe(List<Snapshot> snapshots) {
        this.snapshots = snapshots;
    }

    /** Opens a run's directory, or one of its {@code .pvtu} or {@code .pvd} files. */
    public static Probe open(Location path) {
        Location found = FileSearch.find(path, Place.of(path.toString()));
        Location file = !found.isDirectory()
                ? found
                : Stream.of(".pvd", ".pvtu")
                        .map(ending -> found.child(RunDirectory.SOLUTION + ending))
                        .filter(Location::exists)
                        .findFirst()
                        .orElseThrow(() ->
                                found.error("there is no solution here: name the directory of a run that has ended"));
        return new Probe(file.name().endsWith(".pvd") ? series(file) : List.of(new Snapshot(Double.NaN, file)));
    }

    /** Only the stored time that is nearest to this one. */
    public Probe at(double time) {
        if (!isInTime() || !Double.isFinite(time)) {
            throw snapshots
                    .get(0)
                    .file
                    .error(isInTime() ? "a time must be finite" : "this result has no times to choose from");
        }
        return new Probe(List.of(
                Collections.min(snapshots, Comparator.comparingDouble(snapshot -> Math.abs(snapshot.time - time)))));
    }

    public int dimension() {
        return firstPiece().cells().dimension();
    }

    /** The least coordinates of the mesh, and the greatest. */
    public double[][] bounds() {
        double[][] bounds = new double[2][dimension()];
        Arrays.fill(bounds[0], Double.POSITIVE_INFINITY);
        Arrays.fill(bounds[1], Double.NEGATIVE_INFINITY);
        forEachPiece(snapshots.get(0), piece -> {
            double[] coordinates = piece.cells().coordinates();
            for (int at = 0; at < coordinates.length; at++) {
                int axis = at % bounds[0].length;
                bounds[0][axis] = Math.min(bounds[0][axis], coordinates[at]);
                bounds[1][axis] = Math.max(bounds[1][axis], coordinates[at]);
            }
        });
        return bounds;
    }

    /**
     * A row for each time and point.
     *
     * @param chosen the fields, or none for all
     * @param notes hears of points outside the mesh
     */
    public ProbeTable sample(ProbePoints points, List<String> chosen, Consumer<String> notes) {
        SampledPiece first = firstPiece();
        if (points.dimension() != first.cells().dimension()) {
            throw new InputException(
                    Place.of("probe"),
                    "the mesh is " + first.cells().dimension() + "D, but the points have " + points.dimension()
                            + " coordinates");
        }
        List<String> fields =
                chosen.isEmpty() ? first.fields() : chosen.stream().distinct().toList();
        List<String> names = fields.stream()
                .flatMap(field -> first.width(field) == 1
                        ? Stream.of(field)
                        : ProbePoints.AXES.stream().limit(first.width(field)).map(axis -> field + "_" + axis))
                .toList();
        int count = points.count();
        int rows = ProbePoints.checkCount((double) count * snapshots.size());
        Limits.checkHeap(
                40L * rows * (names.size() + 5),
                Place.of("probe"),
                "the samples",
                "choose fewer points, fields or times");
        double[][] values = new double[names.size()][rows];
        Stream.of(values).forEach(column -> Arrays.fill(column, Double.NaN));
        double[] outside = new double[count];
        for (int index = 0; index < snapshots.size(); index++) {
            int firstRow = index * count;
            Arrays.fill(outside, Double.POSITIVE_INFINITY);
            forEachPiece(snapshots.get(index), piece -> piece.sample(points, fields, outside, values, firstRow));
        }
        long missed = DoubleStream.of(outside).filter(Double::isInfinite).count();
        if (missed > 0) {
            notes.accept(missed + " of " + count + " points are outside the mesh, and have no values");
        }
        ProbeTable table = new ProbeTable(rows);
        for (int axis = 0; axis < points.dimension(); axis++) {
            int along = axis;
            table.add(
                    ProbePoints.AXES.get(axis), row -> points.coordinates()[row % count * points.dimension() + along]);
        }
        if (isInTime()) {
            table.add("t", row -> snapshots.get(row / count).time);
        }
        if (points.line()) {
            table.add("distance", row -> points.distance(row % count));
        }
        for (int column = 0; column < values.length; column++) {
            double[] sampled = values[column];
            table.add(names.get(column), row -> sampled[row]);
        }
        return table;
    }

    private boolean isInTime() {
        return !Double.isNaN(snapshots.get(0).time);
    }

    private SampledPiece firstPiece() {
        return new SampledPiece(VtuFile.read(pieces(snapshots.get(0)).get(0)).get(0));
    }

    private static void forEachPiece(Snapshot snapshot, Consumer<SampledPiece> action) {
        pieces(snapshot).forEach(file -> VtuFile.read(file).forEach(grid -> action.accept(new SampledPiece(grid))));
    }

    private static List<Location> pieces(Snapshot snapshot) {
        List<Location> sources = VtuFile.sources(snapshot.file);
        return sources.isEmpty() ? List.of(snapshot.file) : sources;
    }

    private static List<Snapshot> series(Location file) {
        try (InputStream in = file.open()) {
            List<Snapshot> listed = DATA_SET.matcher(new String(in.readAllBytes(), UTF_8))
                    .results()
                    .map(set -> new Snapshot(
                            Lines.real(set.group(1), Place.of(file.toString())),
                            file.parent().resolve(set.group(2))))
                    .toList();
            if (listed.isEmpty()) {
                throw file.error("this is not a series that Costate wrote");
            }
            return listed;
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }
}
