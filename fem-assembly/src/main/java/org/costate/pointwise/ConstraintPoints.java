package org.costate.pointwise;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.assembly.Domains;
import org.costate.assembly.Lazy;
import org.costate.assembly.VectorAssembler;
import org.costate.constraint.Unknowns;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Op;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.costate.model.PointwiseConstraint;
import org.costate.model.PointwiseConstraint.Coefficient;
import org.costate.problem.PointValues;
import org.costate.problem.PointwiseConstraints;
import org.costate.problem.PointwisePenalty;
import org.costate.space.NodalValues;
import org.costate.space.NodeExchange;
import org.costate.space.Space;
import org.jspecify.annotations.Nullable;

/** The points of one pointwise constraint on a rank's part. Methods that take or give values are collective. */
final class ConstraintPoints {
    private final Domains domains;
    private final Space space;
    private final PointwiseConstraint constraint;
    private final TimeLevels levels;
    private final NodeExchange exchange;
    private final int[] nodes;
    private final double[] measures;
    private final boolean[] free;
    private final boolean[] freeAtStart;
    private final Function<NodalValues, double[]> value;
    private final Function<NodalValues, double[]> above;
    private final Function<NodalValues, double[]> below;
    private final Lazy<Function<NodalValues, double[]>> aboveChange;
    private final Lazy<Function<NodalValues, double[]>> belowChange;
    private final double[] zeros;

    /** A state without a time derivative has no value of its own at the start. */
    private final boolean hasStart;

    ConstraintPoints(Domains domains, Unknowns unknowns, PointwiseConstraint constraint, TimeLevels levels) {
        this.domains = domains;
        this.constraint = constraint;
        this.levels = levels;
        space = domains.space();
        exchange = space.exchange(constraint.shift());
        nodes = exchange.owned();
        measures = sums(constraint.integralOf(Scalar.ONE)).apply(space.values(space.zeros(), 0));
        value = values(constraint.value());
        above = values(constraint.above());
        below = values(constraint.below());
        aboveChange = changes(constraint.above());
        belowChange = changes(constraint.below());
        zeros = space.zeros(field());
        hasStart = levels.steps() == 0
                || constraint.unknowns().stream()
                        .allMatch(slot ->
                                !slot.is(Slot.Kind.STATE) || space.model().timeOrder(slot.index()) > 0);
        FreeValues arbitrary = new FreeValues(unknowns);
        free = changedBy(arbitrary.afterStart());
        freeAtStart = levels.steps() == 0 ? free : hasStart ? changedBy(arbitrary.atStart()) : new boolean[free.length];
    }

    Field field() {
        return constraint.shift();
    }

    /** The nodes of that field that this rank owns. */
    int[] nodes() {
        return nodes;
    }

    PointwiseConstraints.Level at(int level, NodalValues known) {
        return new PointwiseConstraints.Level(
                level, measures(level), free(level), value.apply(known), above.apply(known), below.apply(known));
    }

    /** With steps among the values. The level's own values are those of the changes above the upper limit. */
    PointwiseConstraints.Level changeAt(int level, NodalValues along) {
        double[] upwards = aboveChange.get().apply(along);
        return new PointwiseConstraints.Level(
                level,
                measures(level),
                free(level),
                upwards,
                upwards,
                belowChange.get().apply(along));
    }

    void penalise(PointwisePenalty penalty) {
        double[] weights = nodal(i -> free[i] ? penalty.weight() : 0);
        double[] firstWeights = nodal(i -> freeAtStart[i] ? penalty.weight() : 0);
        set(Map.of(
                Coefficient.SHIFT,
                inTime(penalty.weight() == 0 ? PointValues.ZERO : penalty.multipliers(), 1 / penalty.weight()),
                Coefficient.WEIGHT,
                time -> level(time) == 0 ? firstWeights : weights));
    }

    Runnable quadratic(PointwiseConstraints.Quadratic term) {
        Map<Coefficient, DoubleFunction<double[]>> coefficients = Map.of(
                Coefficient.SLOPE, inTime(term.slopes(), 1),
                Coefficient.CURVATURE, inTime(term.curvatures(), 1),
                Coefficient.ORIGIN, inTime(term.origins(), 1));
        return () -> set(coefficients);
    }

    /** The others become zero. */
    private void set(Map<Coefficient, DoubleFunction<double[]>> coefficients) {
        for (Coefficient coefficient : Coefficient.values()) {
            space.setPenalty(constraint.field(coefficient), coefficients.getOrDefault(coefficient, time -> zeros));
        }
    }

    private DoubleFunction<double[]> inTime(PointValues values, double factor) {
        double[] used = space.comm()
                .max(IntStream.rangeClosed(0, levels.steps())
                        .mapToDouble(level -> values.isZero(level) ? 0 : 1)
                        .toArray());
        double[][] nodal = new double[used.length][];
        Arrays.setAll(nodal, level -> used[level] == 0 ? zeros : nodal(i -> factor * values.at(level, i)));
        return time -> nodal[level(time)];
    }

    private double[] measures(int level) {
        return Vectors.scaled(level > 0 || hasStart ? levels.weight(level) : 0, measures);
    }

    private boolean[] free(int level) {
        return level == 0 ? freeAtStart : free;
    }

    private Lazy<Function<NodalValues, double[]>> changes(@Nullable Integral quantity) {
        return new Lazy<>(() -> values(
                quantity == null ? null : quantity.with(quantity.integrand().variation(Slot::isStateOrControl))));
    }

    /** The nodal array with a value for each owned point. */
    double[] nodal(IntToDoubleFunction values) {
        return exchange.spread(
                IntStream.range(0, nodes.length).mapToDouble(values).toArray());
    }

    private int level(double time) {
        return levels.steps() == 0 ? 0 : (int) Math.round(time / levels.time(levels.steps()) * levels.steps());
    }

    private boolean[] changedBy(double[][] arbitrary) {
        Scalar reach = constraint.unknowns().stream()
                .map(slot -> Scalar.apply(Op.ABS, Scalar.of(slot)))
                .reduce(Scalar.ZERO, Scalar::plus);
        double[] sums = sums(constraint.integralOf(reach)).apply(space.values(arbitrary, 0));
        boolean[] changed = new boolean[sums.length];
        IntStream.range(0, sums.length).forEach(i -> changed[i] = sums[i] > 0);
        return changed;
    }

    /** A limit that is absent is infinitely far away. */
    private Function<NodalValues, double[]> values(@Nullable Integral quantity) {
        if (quantity == null) {
            double[] far = Vectors.constant(nodes.length, Double.NEGATIVE_INFINITY);
            return known -> far;
        }
        return sums(quantity).andThen(sums -> Vectors.quotient(sums, measures));
    }

    /** The quantity at each point, times the point's measure. */
    private Function<NodalValues, double[]> sums(Integral quantity) {
        VectorAssembler assembler =
                new VectorAssembler(domains, new Form(List.of(quantity), Scalar.ZERO), field()::owns);
        return known -> {
            double[] nodal = space.zeros(field());
            assembler.assemble(known, slot -> nodal, null);
            return exchange.sum(nodal);
        };
    }
}
