package org.costate.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.assembly.Locations;
import org.costate.form.Integral;
import org.costate.form.Measure;
import org.costate.form.Slot;
import org.costate.input.Place;
import org.costate.mesh.ShapeFunctions;
import org.costate.model.Model;
import org.costate.model.Observations;
import org.costate.space.Space;

/** The points in space at which the problem reads its fields: sensors, and {@code at} outside the outputs. */
final class FixedPoints {
    /** A shape function below this does not reach the point, but for the digits of a file. */
    private static final double ROUNDING = 1e-6;

    /** A point in one of this rank's cells, whose position is a weighted sum of some nodes'. */
    record Point(int[] nodes, double[] weights, Place place) {}

    private FixedPoints() {}

    /** Collective. The degree is that of the cells' maps. */
    static List<Point> of(Space space, int degree) {
        Model model = space.model().unmoved();
        List<Point> points = new ArrayList<>();
        for (Observations table : model.observations()) {
            List<Slot> read = table.predicted().slots();
            add(space, degree, table.readings().points(), read, table.readings()::place, points);
        }
        integrals(model)
                .forEach(integral -> add(
                        space,
                        degree,
                        integral.measure().coordinates().stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray(),
                        integral.integrand().slots(),
                        i -> Objects.requireNonNull(integral.measure().point()).place(),
                        points));
        return points;
    }

    /** Those of all such points, on every rank. */
    static List<Place> places(Model model) {
        return Stream.concat(
                        model.observations().stream()
                                .map(Observations::readings)
                                .flatMap(
                                        rows -> IntStream.range(0, rows.count()).mapToObj(rows::place)),
                        integrals(model)
                                .map(i -> Objects.requireNonNull(i.measure().point())
                                        .place()))
                .toList();
    }

    private static Stream<Integral> integrals(Model model) {
        return Stream.concat(
                        model.equations().integrals().stream(),
                        model.functionals().stream().flatMap(formula -> formula.allIntegrals().stream()))
                .filter(integral -> integral.measure().is(Measure.Kind.POINT));
    }

    private static void add(
            Space space,
            int degree,
            double[] coordinates,
            List<Slot> read,
            IntFunction<Place> place,
            List<Point> points) {
        Locations found = Locations.of(space, coordinates, Locations.restricting(space, read), "point", place);
        for (int i = 0; i < found.indices().length; i++) {
            int cell = found.cells()[i];
            ShapeFunctions functions = new ShapeFunctions(space.part().type(cell), degree);
            double[] reference = found.reference(i);
            int[] reaching = IntStream.range(0, functions.count())
                    .filter(k -> Math.abs(functions.value(k, reference)) > ROUNDING)
                    .toArray();
            points.add(new Point(
                    Arrays.stream(reaching).map(k -> space.part().node(cell, k)).toArray(),
                    Arrays.stream(reaching)
                            .mapToDouble(k -> functions.value(k, reference))
                            .toArray(),
                    place.apply(found.indices()[i])));
        }
    }
}
