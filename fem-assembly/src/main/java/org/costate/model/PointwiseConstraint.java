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
 * @param shift μ/ρ. Its nodes are the constraint's points
 * @param above of g - upper, if there is that limit
 * @param below of lower - g, likewise
 */
public record PointwiseConstraint(
        Source text,
        Field shift,
        Integral value,
        @Nullable Integral above,
        @Nullable Integral below) {

    public String name() {
        return shift.name();
    }

    /** ρ, which is zero at the points where the constraint is only checked. */
    public Field weight() {
        return new Field(shift.name(), shift.kind(), shift.index() + 1, shift.element(), false, 1);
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

    /** See {@link org.costate.problem.PointwisePenalty}. At most one of the limits acts at a point. */
    Integral penalty() {
        Scalar s = Scalar.of(shift.slot(0));
        Scalar squares = beyond(above, s).plus(beyond(below, s.negated())).minus(s.times(s));
        return value.with(Scalar.of(weight().slot(0)).times(0.5).times(squares));
    }

    PointwiseConstraint map(UnaryOperator<Integral> change) {
        return new PointwiseConstraint(
                text,
                shift,
                change.apply(value),
                above == null ? null : change.apply(above),
                below == null ? null : change.apply(below));
    }

    private Scalar beyond(@Nullable Integral limit, Scalar moved) {
        if (limit == null) {
            return Scalar.ZERO;
        }
        Scalar excess = Scalar.apply(
                Op.MAX, Scalar.ZERO, limit.integrand().derivative(shift.slot(0)).plus(moved));
        return excess.times(excess);
    }
}
