package org.costate.time.step;

import java.util.Arrays;
import java.util.List;
import org.costate.form.DifferenceFormula;
import org.costate.model.CaseDefinition.Scheme;

/**
 * What one step of a scheme makes of a state. Each row holds the weights of the newest level u⁺, of the level u before it,
 * and of the one further vector z that the scheme carries from step to step.
 *
 * @param value stands for the state in the form, as {@code dt} and {@code dtt} do for its derivatives
 * @param levels those between which a conservative dt is a difference
 * @param carry the z of the next step
 */
record StepFormulas(Row value, Row dt, Row dtt, List<Row> levels, Row carry) {
    static final Row NONE = new Row(0, 0, 0);
    static final Row NEWEST = new Row(1, 0, 0);
    static final Row LAST = new Row(0, 1, 0);
    static final Row CARRIED = new Row(0, 0, 1);
    private static final Row MIDDLE = new Row(0.5, 0.5, 0);

    /** A value at the middle of a step, if u⁺ is extrapolated from it and from that of the step before. */
    private static final Row STAGGERED = new Row(2.0 / 3, 0, 1.0 / 3);

    record Row(double newest, double last, double carried) {
        double weight(int age) {
            return age == 0 ? newest : age == 1 ? last : carried;
        }

        private Row plus(Row other) {
            return new Row(newest + other.newest, last + other.last, carried + other.carried);
        }

        private Row times(double factor) {
            return new Row(factor * newest, factor * last, factor * carried);
        }
    }

    /** The weights of the {@link #levels} in dt, and their times after that of the form. Both are in steps. */
    record Difference(List<Double> weights, List<Double> offsets) {}

    /** The row of a slot's time order. */
    Row rate(int order) {
        int level = order - DifferenceFormula.FIRST_LEVEL;
        return level < 0 ? Arrays.asList(value, dt, dtt).get(order) : level < levels.size() ? levels.get(level) : NONE;
    }

    /** How far through a step the form is evaluated. */
    static double theta(Scheme scheme) {
        return switch (scheme) {
            case BACKWARD_EULER, BDF2 -> 1;
            case CRANK_NICOLSON, NEWMARK -> 0.5;
            case CENTRAL -> 0;
        };
    }

    static Difference difference(Scheme scheme, boolean first) {
        return switch (scheme) {
            case BACKWARD_EULER -> new Difference(List.of(1.0, -1.0), List.of(0.0, -1.0));
            case BDF2 ->
                first
                        ? new Difference(List.of(1.0, -1.0, 0.0), List.of(0.0, -1.0, -1.0))
                        : new Difference(List.of(1.5, -2.0, 0.5), List.of(0.0, -1.0, -2.0));
            case CRANK_NICOLSON, NEWMARK -> new Difference(List.of(1.0, -1.0), List.of(0.5, -0.5));
            case CENTRAL ->
                first
                        ? new Difference(List.of(2.0, -2.0), List.of(0.5, 0.0))
                        : new Difference(List.of(1.0, -1.0), List.of(0.5, -0.5));
        };
    }

    /**
     * @param order the highest time derivative of the state
     * @param first whether it is the first step, in which z is the rate at the start
     * @param r one over the time step
     */
    static StepFormulas of(Scheme scheme, int order, boolean first, double r) {
        if (order == 0) {
            return algebraic(scheme, first);
        }
        Row slope = new Row(r, -r, 0);
        List<Row> ends = List.of(NEWEST, LAST);
        return switch (scheme) {
            case BACKWARD_EULER -> new StepFormulas(NEWEST, slope, NONE, ends, LAST);
            case CRANK_NICOLSON -> new StepFormulas(MIDDLE, slope, NONE, ends, LAST);
            case BDF2 ->
                first
                        ? new StepFormulas(NEWEST, slope, NONE, List.of(NEWEST, LAST, LAST), LAST)
                        : new StepFormulas(
                                NEWEST, new Row(1.5 * r, -2 * r, 0.5 * r), NONE, List.of(NEWEST, LAST, CARRIED), LAST);
            // The velocity z obeys (z⁺ + z)/2 = (u⁺ - u)/Δt, and dtt is (z⁺ - z)/Δt.
            case NEWMARK ->
                new StepFormulas(
                        MIDDLE,
                        slope,
                        order == 2 ? fromVelocity(r) : NONE,
                        ends,
                        order == 2 ? new Row(2 * r, -2 * r, -1) : NONE);
            case CENTRAL -> order == 2 ? central(first, r) : staggered(first, r);
        };
    }

    /** In the first step, u⁻ = u⁺ - 2Δt z. */
    private static StepFormulas central(boolean first, double r) {
        return first
                ? new StepFormulas(LAST, CARRIED, fromVelocity(r), List.of(MIDDLE, LAST), LAST)
                : new StepFormulas(
                        LAST,
                        new Row(r / 2, 0, -r / 2),
                        new Row(r * r, -2 * r * r, r * r),
                        List.of(MIDDLE, new Row(0, 0.5, 0.5)),
                        LAST);
    }

    private static Row fromVelocity(double r) {
        return new Row(2 * r * r, -2 * r * r, -2 * r);
    }

    /**
     * A central difference of a state with dt alone would grow under any damping. So it takes Crank-Nicolson steps between
     * the middles of the steps, where z holds it, after half a step of backward Euler.
     */
    private static StepFormulas staggered(boolean first, double r) {
        return first
                ? new StepFormulas(MIDDLE, new Row(r, -r, 0), NONE, List.of(MIDDLE, LAST), MIDDLE)
                : new StepFormulas(
                        STAGGERED.plus(CARRIED).times(0.5),
                        STAGGERED.plus(CARRIED.times(-1)).times(r),
                        NONE,
                        List.of(STAGGERED, CARRIED),
                        STAGGERED);
    }

    /** Its one value belongs to the time of the form. With dtt, u⁺ is extrapolated from that and from z, the one before. */
    private static StepFormulas algebraic(Scheme scheme, boolean first) {
        Row value = first || !scheme.takesDtt() ? NEWEST : scheme == Scheme.NEWMARK ? STAGGERED : new Row(0.5, 0, 0.5);
        return new StepFormulas(value, NONE, NONE, List.of(), scheme.takesDtt() ? value : LAST);
    }
}
