package org.costate.time.control;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.constraint.Unknowns;
import org.costate.form.Field;
import org.costate.linalg.Vectors;
import org.costate.space.Interpolation;
import org.costate.space.Space;

/**
 * The local linear map from a whole vector, with its ghosts, to the nodal arrays that the controls in time have at an
 * instant, with its transpose. Their time derivatives have nodal arrays too, {@linkplain Space#place after} all others.
 */
public final class InstantMap {
    /** One control's nodal values, as a list of terms: a node, a spatial point, and a weight. */
    private record Terms(Field field, TimeBasis basis, int[] nodes, int[] points, double[] weights) {}

    /** Hears of one entry of the map. */
    private interface Entries {
        void accept(int nodal, int whole, double weight);
    }

    private final ControlKnots knots;
    private final Unknowns unknowns;
    private final Space space;
    private final List<Terms> terms;

    /** The nodal values that no unknown sets. */
    private final double[][] fixed;

    /** Collective. */
    public InstantMap(ControlKnots knots) {
        this.knots = knots;
        unknowns = knots.unknowns();
        space = unknowns.space();
        terms = knots.inTime().stream().map(this::terms).toList();
        fixed = terms.isEmpty()
                ? new double[0][]
                : nodal(new double[knots.spatialLayout().ownedEntries()]);
    }

    /** Collective: the controls of a whole vector. */
    public ControlHistory history(double[] control) {
        return new ControlHistory(this, nodal(knots.spatial(control)), fixed, local(control));
    }

    /** Collective: likewise for a change of the controls. */
    public ControlHistory change(double[] change) {
        double[][] nodal = space.zeros();
        unknowns.controlMap().addToNodes(knots.spatial(change), nodal);
        return new ControlHistory(this, nodal, terms.isEmpty() ? nodal : space.zeros(), local(change));
    }

    /** An empty sum of derivatives by the controls. */
    public ControlSums sums() {
        double[][] nodal = withRoomForRates(space.zeros());
        terms.forEach(own -> nodal[place(own, true)] = own.basis.linear() ? space.zeros(own.field) : new double[0]);
        return new ControlSums(
                this, nodal, new double[terms.isEmpty() ? 0 : knots.layout().localEntries()]);
    }

    /** The nodal arrays at an instant: those of the constant controls as given, and the others added to a copy of {@code rest}. */
    double[][] at(int step, double time, double[][] constant, double[][] rest, double[] local) {
        double[][] nodal = withRoomForRates(constant);
        for (Terms own : terms) {
            double[] values = rest[place(own, false)].clone();
            nodal[place(own, false)] = values;
            forEach(own, step, time, false, (at, whole, weight) -> values[at] += weight * local[whole]);
            if (own.basis.linear()) {
                double[] rates = space.zeros(own.field);
                nodal[place(own, true)] = rates;
                forEach(own, step, time, true, (at, whole, weight) -> rates[at] += weight * local[whole]);
            }
        }
        return nodal;
    }

    /** Likewise for one control at one knot, bit for bit. */
    double[] atKnot(Field field, int knot, double[][] rest, double[] local) {
        Terms own = terms.stream()
                .filter(other -> other.field.equals(field))
                .findFirst()
                .orElseThrow();
        double[] values = rest[place(own, false)].clone();
        forEach(own, knot, 1, (at, whole, weight) -> values[at] += weight * local[whole]);
        return values;
    }

    /** Adds the transpose of {@link #at} to a local vector, and empties the nodal arrays that it has read. */
    void move(int step, double time, double[][] nodal, double[] local) {
        for (Terms own : terms) {
            for (int order = 0; order < own.basis.active(); order++) {
                double[] sums = nodal[place(own, order > 0)];
                forEach(own, step, time, order > 0, (at, whole, weight) -> local[whole] += weight * sums[at]);
                Arrays.fill(sums, 0);
            }
        }
    }

    /** Collective: the whole vector of the ranks' sums. */
    double[] total(double[][] nodal, double[] local) {
        double[] constant = unknowns.controlMap().sum(nodal);
        return terms.isEmpty()
                ? constant
                : Vectors.plus(knots.layout().summed(local), 1, Arrays.copyOf(constant, knots.size()));
    }

    private void forEach(Terms own, int step, double time, boolean rate, Entries entries) {
        int first = own.basis.first(step);
        for (int knot = first; knot < first + own.basis.active(); knot++) {
            forEach(own, knot, own.basis.value(knot, step, time, rate), entries);
        }
    }

    private void forEach(Terms own, int knot, double share, Entries entries) {
        int width = own.field.width();
        for (int i = 0; share != 0 && i < own.nodes.length; i++) {
            int whole = knots.layout().offset(knots.point(own.points[i], knot));
            for (int c = 0; c < width; c++) {
                entries.accept(own.nodes[i] * width + c, whole + c, share * own.weights[i]);
            }
        }
    }

    private Terms terms(Field field) {
        IntStream.Builder nodes = IntStream.builder();
        IntStream.Builder points = IntStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        Interpolation carriers = space.coarsening(field) > 0 ? space.fromCarriers(field) : null;
        space.nodes(field).stream().forEach(node -> {
            int from = carriers == null ? 0 : carriers.start(node);
            int to = carriers == null ? 1 : carriers.start(node + 1);
            for (int term = from; term < to; term++) {
                int point =
                        unknowns.controls().point(space.index(field), carriers == null ? node : carriers.source(term));
                if (point >= 0) {
                    nodes.add(node);
                    points.add(point);
                    weights.add(carriers == null ? 1 : carriers.weight(term));
                }
            }
        });
        return new Terms(
                field,
                knots.basis(field),
                nodes.build().toArray(),
                points.build().toArray(),
                weights.build().toArray());
    }

    private int place(Terms own, boolean rate) {
        return space.place(own.field.slot(0).withTimeOrder(rate ? 1 : 0));
    }

    private double[][] withRoomForRates(double[][] nodal) {
        return terms.isEmpty() ? nodal : Arrays.copyOf(nodal, 2 * nodal.length);
    }

    private double[][] nodal(double[] spatial) {
        return unknowns.nodal(new double[unknowns.states().layout().ownedEntries()], spatial);
    }

    private double[] local(double[] whole) {
        return terms.isEmpty() ? new double[0] : knots.layout().local(whole);
    }
}
