package org.costate.form;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Stands a slot in for each integral that is used as a number, as in {@code sqrt(u^2*dx)} or {@code at(u, [0, 0])}. */
final class Results {
    /** The index of the slots that stand for reductions. Those of integrals have 0. */
    private static final int REDUCED = 1;

    private final List<Integral> integrals = new ArrayList<>();
    private final List<Reduction> reductions = new ArrayList<>();

    Scalar of(Form form) {
        return form.integrals().stream().map(this::of).reduce(form.term(), Scalar::plus);
    }

    Scalar of(Integral integral) {
        integrals.add(integral);
        return Scalar.of(Formula.slot(integrals.size() - 1));
    }

    /** Stands a slot in for {@code over_time} or {@code peak} of a function of the integrals at one instant. */
    Scalar reduced(Reduction.Kind kind, Scalar atInstant) {
        Scalar once =
                atInstant.substitute(slot -> isIntegral(slot) && integral(slot).timing() == Integral.Timing.THROUGHOUT
                        ? of(integral(slot).with(Integral.Timing.ONCE))
                        : Scalar.of(slot));
        reductions.add(new Reduction(kind, formula(once)));
        return Scalar.of(Slot.of(Slot.Kind.RESULT, REDUCED, reductions.size() - 1));
    }

    /** The same function of the same integrals, each taken at the end of the time span. */
    Scalar atEnd(Scalar scalar) {
        return scalar.substitute(
                slot -> isIntegral(slot) ? of(integral(slot).with(Integral.Timing.FINAL)) : Scalar.of(slot));
    }

    /** Collects the integrals and reductions that a result uses, each once, and numbers them afresh. */
    Formula formula(Scalar result) {
        List<Integral> used = result.slots().stream()
                .filter(Results::isIntegral)
                .map(this::integral)
                .distinct()
                .toList();
        List<Reduction> reduced = result.slots().stream()
                .filter(Results::isReduction)
                .map(slot -> reductions.get(slot.component()))
                .distinct()
                .toList();
        Map<Object, Slot> places = new HashMap<>();
        Stream.concat(used.stream(), reduced.stream()).forEach(part -> places.put(part, Formula.slot(places.size())));
        return new Formula(
                used,
                reduced,
                result.substitute(slot -> Scalar.of(
                        slot.is(Slot.Kind.RESULT)
                                ? places.getOrDefault(
                                        isIntegral(slot) ? integral(slot) : reductions.get(slot.component()), slot)
                                : slot)));
    }

    /** Turns the point terms of a weak form, such as {@code rate*at(v, [0, 0])}, from its term into integrals. */
    Form withPointTerms(Form form) {
        if (form.term().dependsOn(Results::isReduction)) {
            throw new Mistake("over_time and peak cannot stand in the weak form, which holds at each instant");
        }
        Predicate<Slot> tested =
                slot -> isIntegral(slot) && integral(slot).integrand().dependsOn(Slot.Kind.TEST);
        List<Integral> all = new ArrayList<>(form.integrals());
        for (Partial term : form.term().gradient(tested)) {
            Integral own = integral(term.slot());
            all.add(own.with(own.integrand().times(term.value().substitute(slot -> beside(own, slot)))));
        }
        if (!Degrees.isAffine(form.term(), tested)) {
            throw new Mistake("the weak form is not linear in its test functions: at(...) of one is multiplied by"
                    + " another, or is in a divisor, a power or a function");
        }
        return new Form(all, Degrees.without(form.term(), tested));
    }

    /** A factor of a point term, as a part of its integrand. */
    private Scalar beside(Integral own, Slot factor) {
        if (!factor.is(Slot.Kind.RESULT)) {
            return Scalar.of(factor);
        }
        Measure measure = integral(factor).measure();
        if (!own.measure().is(Measure.Kind.POINT)
                || !measure.coordinates().equals(own.measure().coordinates())) {
            throw new Mistake("the weak form must be a sum of integrals and of point terms, and cannot multiply one by"
                    + " an integral or by a value at another point. Make that number a control, and hold it to its"
                    + " meaning by a constraint");
        }
        return integral(factor).integrand();
    }

    private Integral integral(Slot slot) {
        return integrals.get(slot.component());
    }

    private static boolean isIntegral(Slot slot) {
        return slot.is(Slot.Kind.RESULT) && slot.index() != REDUCED;
    }

    private static boolean isReduction(Slot slot) {
        return slot.is(Slot.Kind.RESULT) && slot.index() == REDUCED;
    }
}
