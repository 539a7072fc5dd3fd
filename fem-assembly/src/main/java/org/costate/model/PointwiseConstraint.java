package org.costate.model;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.costate.form.ExpressionGraph;
import org.costate.form.Field;
import org.costate.form.Integral;
import org.costate.form.Op;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.form.Source;
import org.jspecify.annotations.Nullable;

/**
 * A constraint lower ≤ g ≤ upper at every point and time. Each of its integrals is of a quantity times the {@link #shift}, by a
 * rule at that field's nodes. Its derivative by the shift is therefore that quantity at each node, times the node's measure.
 *
 * @param shift the first of its coefficients, whose nodes are the constraint's points
 * @param above of g - upper, if there is that limit
 * @param below of lower - g, likewise
 */
public record PointwiseConstraint(
        Source text,
        Field shift,
        Integral value,
        @Nullable Integral above,
        @Nullable Integral below) {

    /**
     * The fields at its points that a method sets: μ/ρ and ρ of a {@link org.costate.problem.PointwisePenalty}, and the three of a
     * {@link org.costate.problem.PointwiseConstraints.Quadratic}. Their slots are numbered in this order, constraint by constraint.
     */
    public enum Coefficient {
        SHIFT,
        WEIGHT,
        SLOPE,
        CURVATURE,
        ORIGIN
    }

    static final int COEFFICIENTS = Coefficient.values().length;

    /** The number of the constraint that a slot or a field with this index belongs to. */
    public static int number(int index) {
        return index / COEFFICIENTS;
    }

    public String name() {
        return shift.name();
    }

    public Field field(Coefficient coefficient) {
        return new Field(shift.name(), shift.kind(), shift.index() + coefficient.ordinal(), shift.element(), false, 1);
    }

    public List<Integral> integrals() {
        return Stream.of(value, above, below).flatMap(Stream::ofNullable).toList();
    }

    /** The slots of the states and the controls in it. */
    public List<Slot> unknowns() {
        return new ExpressionGraph(integrals().stream().map(Integral::integrand).toList())
                .slots().stream().filter(Slot::isStateOrControl).toList();
    }

    /** An integral of another quantity at its points. */
    public Integral integralOf(Scalar quantity) {
        return value.with(quantity.times(Scalar.of(shift.slot(0))));
    }

    /** Its term in the objective: a penalty and a quadratic, of which a method uses one. At most one limit acts at a point. */
    Integral penalty() {
        Scalar s = scalar(Coefficient.SHIFT);
        Scalar squares = squared(above, s).plus(squared(below, s.negated())).minus(s.times(s));
        Scalar slope = scalar(Coefficient.SLOPE);
        Scalar linear = positive(slope)
                .times(excess(above))
                .plus(positive(slope.negated()).times(excess(below)));
        Scalar moved = (above == null ? excess(below).negated() : excess(above)).minus(scalar(Coefficient.ORIGIN));
        Scalar quadratic = scalar(Coefficient.WEIGHT)
                .times(squares)
                .plus(scalar(Coefficient.CURVATURE).times(moved.times(moved)));
        return value.with(linear.plus(quadratic.times(0.5)));
    }

    PointwiseConstraint map(UnaryOperator<Integral> change) {
        return new PointwiseConstraint(
                text,
                shift,
                change.apply(value),
                above == null ? null : change.apply(above),
                below == null ? null : change.apply(below));
    }

    private Scalar squared(@Nullable Integral limit, Scalar moved) {
        Scalar beyond = limit == null ? Scalar.ZERO : positive(excess(limit).plus(moved));
        return beyond.times(beyond);
    }

    private Scalar excess(@Nullable Integral limit) {
        return limit == null ? Scalar.ZERO : limit.integrand().derivative(shift.slot(0));
    }

    private Scalar scalar(Coefficient coefficient) {
        return Scalar.of(field(coefficient).slot(0));
    }

    private static Scalar positive(Scalar scalar) {
        return Scalar.apply(Op.MAX, Scalar.ZERO, scalar);
    }
}
