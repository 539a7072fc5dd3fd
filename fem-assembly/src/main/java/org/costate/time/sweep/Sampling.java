package org.costate.time.sweep;

import java.util.Arrays;
import java.util.List;
import org.costate.form.ExpressionGraph;
import org.costate.form.Reduction;
import org.costate.form.Scalar;
import org.costate.model.Model;
import org.costate.time.control.TimeBasis;
import org.costate.time.control.TimeRule;

/** A rule over time, as the samples that each level contributes to it. */
interface Sampling {
    List<Sample> at(Level level);

    /** The trapezoidal rule in each step, for some expressions that hold states. */
    static Sampling trapezoid(Model model, List<Scalar> scalars) {
        int[] periods = new ExpressionGraph(scalars)
                .slots().stream()
                        .filter(model::isControlInTime)
                        .filter(slot -> slot.timeOrder() > 0
                                || !TimeBasis.of(model, model.field(slot)).linear())
                        .mapToInt(slot -> TimeBasis.of(model, model.field(slot)).stepsPerInterval())
                        .distinct()
                        .toArray();
        return level -> level.trapezoid(Arrays.stream(periods).anyMatch(period -> level.number() % period == 0));
    }

    /** That of {@code final}, or of {@code over_time}, which is exact for a function of the controls alone. */
    static Sampling of(Model model, Reduction reduction) {
        if (reduction.kind() == Reduction.Kind.FINAL) {
            return Level::end;
        }
        if (!reduction.isIntegralWithoutStates()) {
            return trapezoid(model, reduction.of().scalars());
        }
        TimeRule rule = TimeRule.exactFor(model, reduction.of());
        return level -> rule.endingAt(level.number()).stream()
                .map(node -> new Sample(level, node, false))
                .toList();
    }
}
