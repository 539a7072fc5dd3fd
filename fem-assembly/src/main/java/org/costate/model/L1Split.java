package org.costate.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.costate.form.Degrees;
import org.costate.form.ExpressionGraph;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Formula;
import org.costate.form.Integral;
import org.costate.form.Measure;
import org.costate.form.Op;
import org.costate.form.Partial;
import org.costate.form.Reduction;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.form.Source;
import org.jspecify.annotations.Nullable;

/**
 * Takes the L1 costs out of an objective. Such a term is the absolute value of one control, which may be scaled and shifted,
 * times a weight that holds no unknown. Any other {@code abs} stays where it is.
 */
final class L1Split {
    /** Stands for an absolute value while its coefficient is sought. */
    private static final Slot MARK = Slot.of(Slot.Kind.WEIGHT, 0, 0);

    private final Source text;
    private final List<Field> controls;
    private final Predicate<Slot> inTime;
    private final boolean moving;
    private final List<L1Term> terms = new ArrayList<>();

    /** @param moving whether the domain moves */
    L1Split(Source text, List<Field> controls, Predicate<Slot> inTime, boolean moving) {
        this.text = text;
        this.controls = controls;
        this.inTime = inTime;
        this.moving = moving;
    }

    /** Those that have been taken out. */
    List<L1Term> terms() {
        return List.copyOf(terms);
    }

    Formula smoothPart(Formula objective) {
        return smoothPart(objective, 1, false);
    }

    private Formula smoothPart(Formula formula, double factor, boolean overTime) {
        List<Scalar> slopes = formula.slopes();
        List<Integral> integrals = new ArrayList<>();
        for (Integral integral : formula.integrals()) {
            Scalar slope = slopes.get(integrals.size());
            boolean nodal = integral.measure().is(Measure.Kind.CELLS)
                    || integral.measure().is(Measure.Kind.BOUNDARY);
            boolean throughout = overTime || integral.timing() == Integral.Timing.THROUGHOUT;
            integrals.add(
                    slope.isConstant() && nodal
                            ? integral.with(without(
                                    integral.integrand(), integral.measure(), factor * slope.constant(), throughout))
                            : integral);
        }
        List<Reduction> reductions = new ArrayList<>();
        for (Reduction reduction : formula.reductions()) {
            Scalar slope = slopes.get(integrals.size() + reductions.size());
            reductions.add(
                    slope.isConstant()
                            ? reduction.with(smoothPart(
                                    reduction.of(),
                                    factor * slope.constant(),
                                    reduction.kind() == Reduction.Kind.OVER_TIME))
                            : reduction);
        }
        return new Formula(integrals, reductions, without(formula.result(), null, factor, overTime));
    }

    private Scalar without(Scalar sum, @Nullable Measure measure, double factor, boolean overTime) {
        Scalar rest = sum;
        for (Scalar node : new ExpressionGraph(List.of(sum)).nodes()) {
            List<Partial> inner = node.op() == Op.ABS ? node.operands().get(0).gradient(L1Split::isUnknown) : List.of();
            if (inner.size() != 1
                    || !isPlainControl(inner.get(0).slot())
                    || inner.get(0).value().dependsOn(L1Split::isUnknown)) {
                continue;
            }
            Slot control = inner.get(0).slot();
            Scalar argument = node.operands().get(0);
            Scalar marked = rest.replace(node, Scalar.of(MARK));
            Scalar weight = marked.derivative(MARK)
                    .times(Scalar.apply(Op.ABS, inner.get(0).value()))
                    .times(factor);
            Scalar centre = Degrees.without(argument, control::equals)
                    .negated()
                    .over(inner.get(0).value());
            if (Degrees.isAffine(argument, control::equals)
                    && Degrees.isAffine(marked, MARK::equals)
                    && isWeight(weight)
                    && isCentre(control, centre)) {
                terms.add(new L1Term(
                        control, centre, form(weight.times(Scalar.of(control)), measure, control), overTime));
                rest = marked.replace(Scalar.of(MARK), Scalar.ZERO);
            }
        }
        return rest;
    }

    private Form form(Scalar linear, @Nullable Measure measure, Slot control) {
        Field field = controls.get(control.index());
        if (measure == null) {
            return new Form(List.of(), linear);
        }
        if (moving) {
            throw text.error("the L1 cost of \"" + field.name()
                    + "\" cannot stand under a measure that [shape] moves. If that control"
                    + " is never negative, leave out abs. Otherwise make it the difference of two such controls");
        }
        Measure nodal = field.isReal() ? measure : measure.atNodesOf(field.element());
        return new Form(List.of(new Integral(nodal, Integral.Timing.ONCE, linear)), Scalar.ZERO);
    }

    /** A control has one kink, which lies still unless the control varies there. */
    private boolean isCentre(Slot control, Scalar centre) {
        boolean real = controls.get(control.index()).isReal();
        return centre.slots().stream()
                        .allMatch(slot -> slot.is(Slot.Kind.TIME)
                                ? inTime.test(control)
                                : !real && Expressions.isKnownAtNodes(slot))
                && terms.stream()
                        .allMatch(term ->
                                !term.control().equals(control) || term.centre().equals(centre));
    }

    private static boolean isWeight(Scalar weight) {
        return weight.isConstant() ? weight.constant() > 0 : !weight.dependsOn(L1Split::isUnknown);
    }

    private static boolean isPlainControl(Slot slot) {
        return slot.equals(Slot.of(Slot.Kind.CONTROL, slot.index(), slot.component()));
    }

    private static boolean isUnknown(Slot slot) {
        return slot.isStateOrControl() || slot.is(Slot.Kind.RESULT) || slot.is(Slot.Kind.WEIGHT);
    }
}
