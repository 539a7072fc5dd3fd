package org.costate.form;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Stands a slot in for each integral that is used as a number, as in {@code sqrt(u^2*dx)} or {@code at(u, [0, 0])}. */
final class Results {
    private final List<Integral> integrals = new ArrayList<>();

    Scalar of(Form form) {
        return form.integrals().stream().map(this::of).reduce(form.term(), Scalar::plus);
    }

    Scalar of(Integral integral) {
        integrals.add(integral);
        return Scalar.of(Formula.slot(integrals.size() - 1));
    }

    /** The same function of the same integrals, each taken at the end of the time span. */
    Scalar atEnd(Scalar scalar) {
        return scalar.substitute(
                slot -> slot.is(Slot.Kind.RESULT) ? of(integral(slot).with(Integral.Timing.FINAL)) : Scalar.of(slot));
    }

    /** Collects the integrals that a result uses, each once, and numbers them afresh. */
    Formula formula(Scalar result) {
        Map<Integral, Slot> used = new LinkedHashMap<>();
        slotsOf(result).forEach(slot -> used.putIfAbsent(integral(slot), Formula.slot(used.size())));
        return new Formula(
                List.copyOf(used.keySet()),
                result.substitute(
                        slot -> Scalar.of(slot.is(Slot.Kind.RESULT) ? used.getOrDefault(integral(slot), slot) : slot)));
    }

    /** Turns the point terms of a weak form, such as {@code rate*at(v, [0, 0])}, from its term into integrals. */
    Form withPointTerms(Form form) {
        Predicate<Slot> tested =
                slot -> slot.is(Slot.Kind.RESULT) && integral(slot).integrand().dependsOn(Slot.Kind.TEST);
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

    private static List<Slot> slotsOf(Scalar scalar) {
        return scalar.slots().stream().filter(slot -> slot.is(Slot.Kind.RESULT)).toList();
    }
}
