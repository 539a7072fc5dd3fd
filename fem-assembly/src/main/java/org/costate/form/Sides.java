package org.costate.form;

import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The two sides of an interior facet, and what may stand under each measure.
 *
 * @param discontinuous whether a slot can have two values on a facet
 * @param confined whether it is of a control that is zero outside some regions, and so may be read on either side
 */
record Sides(Predicate<Slot> discontinuous, Predicate<Slot> confined, Function<Slot, String> described) {
    Tensor jump(Tensor a) {
        return a.map(entry -> on(Slot.Side.NEAR, entry).minus(on(Slot.Side.FAR, entry)));
    }

    Tensor average(Tensor a) {
        return a.map(entry ->
                on(Slot.Side.NEAR, entry).plus(on(Slot.Side.FAR, entry)).times(0.5));
    }

    /** Refuses a factor of an integrand that has no value, or two, under the measure. */
    void check(Measure measure, Scalar factor) {
        boolean interior = measure.is(Measure.Kind.INTERIOR_FACETS);
        for (Slot slot : factor.slots()) {
            if (slot.is(Slot.Kind.NORMAL) && !measure.onFacets()) {
                throw new Mistake("the normal n exists only on the boundary, so it needs ds and not dx");
            }
            if (!interior && slot.side() != Slot.Side.ANY) {
                throw new Mistake("jump and avg compare the two sides of an interior facet, so they need dS and not "
                        + measure.described());
            }
            if (interior && slot.side() == Slot.Side.ANY && discontinuous.test(slot)) {
                throw new Mistake(
                        described.apply(slot)
                                + " has two values on an interior facet, so under dS it must stand inside jump(...) or avg(...)");
            }
        }
    }

    private Scalar on(Slot.Side side, Scalar scalar) {
        return scalar.substitute(slot -> Scalar.of(
                slot.side() == Slot.Side.ANY && (discontinuous.test(slot) || confined.test(slot))
                        ? slot.on(side)
                        : slot));
    }
}
