package org.costate.time.control;

import java.util.Objects;
import org.costate.form.Field;
import org.costate.model.CaseDefinition;
import org.costate.model.Model;

/**
 * The functions of time that a control is made of, one for each <em>knot</em>: the indicators of equal intervals, or
 * the hat functions at their ends. A control that is constant in time has one interval. An instant is given by its time
 * and by a step that contains it, which says from which side a jump is seen.
 */
public record TimeBasis(boolean linear, int intervals, int steps, double end) {
    /** That of a control in a case with time. */
    public static TimeBasis of(Model model, Field control) {
        CaseDefinition.Time time = Objects.requireNonNull(model.source().time());
        return model.inTime(control)
                .map(own -> new TimeBasis(
                        own.linear(), own.intervals() > 0 ? own.intervals() : time.steps(), time.steps(), time.end()))
                .orElse(new TimeBasis(false, 1, time.steps(), time.end()));
    }

    public int knots() {
        return linear ? intervals + 1 : intervals;
    }

    /** The time of a knot, which for an indicator is the middle of its interval. */
    public double time(int knot) {
        return end * (linear ? knot : knot + 0.5) / intervals;
    }

    public int stepsPerInterval() {
        return steps / intervals;
    }

    /** How many functions are not zero in a step. */
    int active() {
        return linear ? 2 : 1;
    }

    /** The knot of the first of them. */
    int first(int step) {
        return step / stepsPerInterval();
    }

    /** The value of a knot's function, or its time derivative, in a step where it is active. */
    double value(int knot, int step, double time, boolean rate) {
        if (!linear) {
            return rate ? 0 : 1;
        }
        double sign = knot == first(step) ? -1 : 1;
        if (rate) {
            return sign * intervals / end;
        }
        double from = end * first(step) / intervals;
        double to = end * (first(step) + 1) / intervals;
        return sign * (time - (sign < 0 ? to : from)) / (to - from);
    }

    /** The first step in which a knot's function is active. */
    int firstStep(int knot) {
        return Math.max(0, knot - (linear ? 1 : 0)) * stepsPerInterval();
    }

    int lastStep(int knot) {
        return Math.min(intervals, knot + 1) * stepsPerInterval() - 1;
    }

    /** A step that contains a time. */
    int stepAt(double time) {
        return Math.min(steps - 1, (int) (time / end * steps));
    }

    /** The integral of a knot's function. */
    double integral(int knot) {
        return end / intervals * (linear && (knot == 0 || knot == intervals) ? 0.5 : 1);
    }

    /** The mean of its square over the time span. */
    double meanSquare(int knot) {
        return integral(knot) / end * (linear ? 2.0 / 3 : 1);
    }
}
