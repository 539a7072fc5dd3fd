package org.costate.model;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.costate.element.Discontinuous;
import org.costate.element.FiniteElement;
import org.costate.element.Lagrange;
import org.costate.element.PiecewiseConstant;
import org.costate.element.QuadraturePoints;
import org.costate.element.Real;
import org.costate.form.ExpressionGraph;
import org.costate.form.Field;
import org.costate.form.Integral;
import org.costate.form.Measure;
import org.costate.form.Op;
import org.costate.form.Scalar;
import org.costate.form.Slot;

/**
 * Reads a table of {@code [[constraints]]} that has {@code pointwise}, and chooses its points.
 *
 * @param fields gives the field of a slot
 * @param homes gives the groups to which a state or a control is confined
 */
record PointwiseTable(
        CaseDefinition.Constraint table,
        Expressions expressions,
        Function<Slot, Field> fields,
        Function<Field, List<String>> homes) {

    /** @param groups those of its {@code on} */
    PointwiseConstraint read(int index, List<String> groups) {
        String role = "the constraint \"" + table.name().text() + "\"";
        Scalar value = expressions.atPoints(table.value(), role);
        Scalar lower = expressions.limitAtPoints(table.lower(), "a limit of " + role, Double.NEGATIVE_INFINITY);
        Scalar upper = expressions.limitAtPoints(table.upper(), "a limit of " + role, Double.POSITIVE_INFINITY);
        if (lower.isConstant() && upper.isConstant()) {
            Interpreter.checkOrder(table.name(), lower.constant(), upper.constant());
        }
        ExpressionGraph all = new ExpressionGraph(List.of(value, lower, upper));
        Measure measure = measure(groups, all.slots());
        FiniteElement element = element(all, measure.onFacets());
        Field shift = new Field(
                table.name().text(), Slot.Kind.PENALTY, PointwiseConstraint.COEFFICIENTS * index, element, false, 1);
        Integral.Timing timing = expressions.time() == null ? Integral.Timing.ONCE : Integral.Timing.LEVELS;
        Function<Scalar, Integral> integral =
                quantity -> new Integral(measure.atNodesOf(element), timing, quantity.times(Scalar.of(shift.slot(0))));
        return new PointwiseConstraint(
                table.value(),
                shift,
                integral.apply(value),
                isAbsent(upper) ? null : integral.apply(value.minus(upper)),
                isAbsent(lower) ? null : integral.apply(lower.minus(value)));
    }

    /** Without {@code on}, it holds where its fields live. */
    private Measure measure(List<String> given, List<Slot> slots) {
        List<List<String>> confined = slots.stream()
                .filter(Slot::isStateOrControl)
                .map(fields.andThen(homes))
                .filter(home -> !home.isEmpty())
                .distinct()
                .toList();
        if (given.isEmpty() && confined.size() > 1) {
            throw table.value()
                    .error("the fields of this constraint live in different places: say with \"on\" where it holds");
        }
        List<String> groups = given.isEmpty() && !confined.isEmpty() ? confined.get(0) : given;
        long regions = groups.stream()
                .filter(Objects.requireNonNull(table.pointwise()).regions()::contains)
                .count();
        if (regions > 0 && regions < groups.size()) {
            throw table.name()
                    .error("a pointwise constraint holds on regions or on boundaries, but not on both. Make it two");
        }
        boolean boundary = regions < groups.size();
        if (!boundary && slots.stream().anyMatch(slot -> slot.is(Slot.Kind.NORMAL))) {
            throw table.value().error("the normal n has a value only on a boundary: name one with \"on\"");
        }
        return Measure.of(
                boundary ? Measure.Kind.BOUNDARY : Measure.Kind.CELLS,
                groups.stream().sorted().distinct().toList());
    }

    /** Cells share a point only if they must all find the same value there. */
    private FiniteElement element(ExpressionGraph all, boolean onFacets) {
        List<Slot> slots = all.slots();
        List<FiniteElement> elements = slots.stream()
                .filter(Slot::isStateOrControl)
                .map(slot -> fields.apply(slot).element())
                .filter(element -> !(element instanceof Real))
                .toList();
        int degree = elements.stream().mapToInt(FiniteElement::degree).max().orElse(1);
        if (slots.stream().anyMatch(slot -> slot.spaceOrder() > 0)) {
            return new QuadraturePoints(degree < 2, onFacets);
        }
        if (degree == 0) {
            return new PiecewiseConstant();
        }
        boolean jumps = slots.stream()
                        .anyMatch(slot -> slot.is(Slot.Kind.NORMAL)
                                || slot.is(Slot.Kind.CELL_SIZE)
                                || slot.is(Slot.Kind.INSIDE)
                                || ((slot.isStateOrControl() || slot.is(Slot.Kind.GIVEN))
                                        && !fields.apply(slot).element().isContinuous()))
                || all.nodes().stream()
                        .anyMatch(node -> (node.op() == Op.IF_LESS || node.op() == Op.IF_EQUAL)
                                && node.operands().subList(0, 2).stream()
                                        .anyMatch(side -> side.dependsOn(Slot.Kind.POSITION)));
        return jumps ? new Discontinuous(new Lagrange(degree)) : new Lagrange(degree);
    }

    private static boolean isAbsent(Scalar limit) {
        return limit.isConstant() && Double.isInfinite(limit.constant());
    }
}
