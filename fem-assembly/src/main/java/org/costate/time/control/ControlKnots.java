package org.costate.time.control;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.costate.comm.Communicator;
import org.costate.constraint.Unknowns;
import org.costate.form.Field;
import org.costate.form.Scalar;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.Layout;
import org.costate.model.Model;
import org.costate.space.Space;

/**
 * The control unknowns of a case with time. A <em>spatial</em> vector has one value for each unknown in space, as in a
 * steady case. A <em>whole</em> vector has one for each knot of these. It starts with the spatial vector of the last
 * knots, so what knows nothing of time sees the controls at the end, and it is no longer if all controls are constant.
 */
public final class ControlKnots {
    /** Hears of a spatial entry, and of where it is in a whole vector at some knot. */
    interface Entries {
        void accept(int spatial, int whole);
    }

    private final Unknowns unknowns;
    private final Layout spatial;
    private final Layout layout;
    private final List<Field> controls;
    private final List<TimeBasis> bases;

    /** The spatial points of each control, in ascending order, and so the owned ones first. */
    private final int[][] points;

    /** For each spatial point: its control, its points at the first and the last knot, and the distance between the others. */
    private final int[] control;

    private final int[] first;
    private final int[] last;
    private final int[] stride;
    private final long count;

    /** Collective. */
    public ControlKnots(Unknowns unknowns) {
        this.unknowns = unknowns;
        Model model = unknowns.space().model();
        spatial = unknowns.controls().layout();
        controls = model.controls().stream().map(Model.Control::field).toList();
        bases = controls.stream().map(field -> TimeBasis.of(model, field)).toList();
        points = controls.stream().map(this::pointsOf).toArray(int[][]::new);
        control = new int[spatial.points()];
        first = new int[control.length];
        last = new int[control.length];
        stride = new int[control.length];
        long values = 0;
        for (int c = 0; c < points.length; c++) {
            values += (long) points[c].length
                    * controls.get(c).width()
                    * bases.get(c).knots();
            if (spatial.comm().any(values > Integer.MAX_VALUE / 2)) {
                throw model.declaration(controls.get(c))
                        .error(
                                "\"" + controls.get(c).name()
                                        + "\" has over a billion values on one partition: take fewer intervals, coarsen it, or use more partitions");
            }
        }
        int total = number(number(0, 0, spatial.ownedPoints()), spatial.ownedPoints(), spatial.points());
        layout = bases.stream().allMatch(basis -> basis.knots() == 1) ? spatial : layout(total);
        count = (long) spatial.comm().sum(size());
    }

    public Unknowns unknowns() {
        return unknowns;
    }

    /** The controls that vary in time. */
    public List<Field> inTime() {
        return controls.stream()
                .filter(field -> unknowns.space().model().inTime(field).isPresent())
                .toList();
    }

    public TimeBasis basis(Field field) {
        return bases.get(field.index());
    }

    /** The length of a whole vector on this rank. */
    public int size() {
        return layout.ownedEntries();
    }

    /** The unknowns on all ranks. */
    public long count() {
        return count;
    }

    /** The controls at the end. */
    public double[] spatial(double[] whole) {
        return Arrays.copyOf(whole, spatial.ownedEntries());
    }

    /** The whole vector of controls that keep the values of a spatial one. */
    public double[] constant(double[] values) {
        return extend(time -> values);
    }

    /** The whole vector with each knot's values from the spatial vector at its time. All ranks ask for the same times. */
    public double[] extend(DoubleFunction<double[]> atTime) {
        double[] whole = new double[size()];
        for (TimeBasis basis : distinctBases()) {
            for (int knot = 0; knot < basis.knots(); knot++) {
                double[] values = atTime.apply(basis.time(knot));
                forEach(basis, knot, (own, at) -> whole[at] = values[own]);
            }
        }
        return whole;
    }

    /** Collective: one expression of each control, such as its first guess or a bound, at the knots. */
    public double[] interpolate(Function<Model.Control, List<Scalar>> expression) {
        Model model = unknowns.space().model();
        boolean varies = model.controls().stream()
                .flatMap(own -> expression.apply(own).stream())
                .anyMatch(scalar -> scalar.dependsOn(model::variesInTime));
        return varies
                ? extend(time -> unknowns.interpolateControls(expression, time))
                : constant(unknowns.interpolateControls(expression));
    }

    /** The weight of each unknown in the nodal rule in time, which is 1 for a control that is constant. */
    public double[] weights() {
        double[] weights = Vectors.constant(size(), 1);
        for (Field field : inTime()) {
            TimeBasis basis = basis(field);
            for (int knot = 0; knot < basis.knots(); knot++) {
                double weight = basis.integral(knot);
                forEach(field, knot, (own, at) -> weights[at] = weight);
            }
        }
        return weights;
    }

    /** Hears of the share of each owned entry of a whole vector in the spatial vector at some time. */
    void forEachAt(double time, DoubleFunction<Entries> withShare) {
        for (Field field : controls) {
            TimeBasis basis = basis(field);
            int step = basis.stepAt(time);
            for (int knot = basis.first(step); knot < basis.first(step) + basis.active(); knot++) {
                forEach(field, knot, withShare.apply(basis.value(knot, step, time, false)));
            }
        }
    }

    /** The spatial vector at some time. */
    double[] at(double time, double[] whole) {
        double[] values = new double[spatial.ownedEntries()];
        forEachAt(time, share -> (own, at) -> values[own] += share * whole[at]);
        return values;
    }

    List<TimeBasis> distinctBases() {
        return bases.stream().distinct().toList();
    }

    /** The owned entries of all controls with some basis. */
    void forEach(TimeBasis basis, int knot, Entries visitor) {
        controls.stream().filter(field -> basis(field).equals(basis)).forEach(field -> forEach(field, knot, visitor));
    }

    /** The owned entries of a control. */
    void forEach(Field field, int knot, Entries visitor) {
        for (int point : points[field.index()]) {
            for (int c = 0; point < spatial.ownedPoints() && c < spatial.size(point); c++) {
                visitor.accept(spatial.offset(point) + c, layout.offset(point(point, knot)) + c);
            }
        }
    }

    Layout layout() {
        return layout;
    }

    Layout spatialLayout() {
        return spatial;
    }

    /** That of a spatial point. */
    TimeBasis basis(int point) {
        return bases.get(control[point]);
    }

    /** The point of a whole vector that a spatial point has at a knot. */
    int point(int point, int knot) {
        return knot == basis(point).knots() - 1 ? last[point] : first[point] + knot * stride[point];
    }

    private int[] pointsOf(Field field) {
        Space space = unknowns.space();
        return space.nodes(field).stream()
                .map(node -> unknowns.controls().point(space.index(field), node))
                .filter(point -> point >= 0)
                .sorted()
                .distinct()
                .toArray();
    }

    /** Numbers the knots of a range of spatial points from some point on, and returns the next. */
    private int number(int start, int from, int to) {
        int next = start;
        for (int point = from; point < to; point++) {
            last[point] = next++;
        }
        for (int c = 0; c < points.length; c++) {
            int[] own = Arrays.stream(points[c])
                    .filter(point -> point >= from && point < to)
                    .toArray();
            for (int i = 0; i < own.length; i++) {
                control[own[i]] = c;
                first[own[i]] = next + i;
                stride[own[i]] = own.length;
            }
            next += own.length * (bases.get(c).knots() - 1);
        }
        return next;
    }

    /** The spatial keys use all their bits, so the points are named by their place on their owner. */
    private Layout layout(int total) {
        Communicator comm = spatial.comm();
        long[] names = spatial.labels(LongStream.range(0, spatial.ownedPoints())
                .map(point -> point * comm.size() + comm.rank())
                .toArray());
        int most = bases.stream().mapToInt(TimeBasis::knots).max().orElseThrow();
        long[] keys = new long[total];
        int[] owners = new int[total];
        boolean[] wide = new boolean[total];
        for (int point = 0; point < spatial.points(); point++) {
            for (int knot = 0; knot < basis(point).knots(); knot++) {
                int at = point(point, knot);
                keys[at] = names[point] * most + knot;
                owners[at] = spatial.owner(point);
                wide[at] = spatial.size(point) > 1;
            }
        }
        return Layout.of(comm, spatial.width(), keys, owners, wide);
    }
}
