package org.costate.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Any function F of integrals and of scalar controls. In {@code result}, the slot of kind {@link Slot.Kind#RESULT} with
 * component i is integral i, and the reductions over time follow the integrals.
 */
public record Formula(List<Integral> integrals, List<Reduction> reductions, Scalar result) {
    public static final Formula ZERO = new Formula(List.of(), Scalar.ZERO);

    public Formula(List<Integral> integrals, Scalar result) {
        this(integrals, List.of(), result);
    }

    /** The number of its integrals and reductions. */
    public int size() {
        return integrals.size() + reductions.size();
    }

    /** Its own integrals, and then those inside its reductions. */
    public List<Integral> allIntegrals() {
        List<Integral> all = new ArrayList<>(integrals);
        reductions.forEach(reduction -> all.addAll(reduction.of().allIntegrals()));
        return all;
    }

    /** Replaces each of {@link #allIntegrals}. */
    public Formula mapIntegrals(UnaryOperator<Integral> change) {
        return new Formula(
                integrals.stream().map(change).toList(),
                reductions.stream()
                        .map(r -> r.with(r.of().mapIntegrals(change)))
                        .toList(),
                result);
    }

    /** Without the integrals and reductions that its result does not hold. */
    public Formula withoutUnused() {
        List<Integer> used = result.slots().stream()
                .filter(slot -> slot.is(Slot.Kind.RESULT))
                .map(Slot::component)
                .toList();
        int count = integrals.size();
        return new Formula(
                used.stream().filter(i -> i < count).map(integrals::get).toList(),
                used.stream()
                        .filter(i -> i >= count)
                        .map(i -> reductions.get(i - count))
                        .toList(),
                result.substitute(slot -> Scalar.of(
                        slot.is(Slot.Kind.RESULT) ? slot(Collections.binarySearch(used, slot.component())) : slot)));
    }

    /** The slot of an integral's value in {@code result}. */
    public static Slot slot(int integral) {
        return Slot.of(Slot.Kind.RESULT, 0, integral);
    }

    /** A plain sum of integrals. */
    public static Formula sum(List<Integral> integrals) {
        return new Formula(integrals, Tensor.sum(integrals.size(), i -> Scalar.of(slot(i))));
    }

    /** The sum of this and an integral. */
    public Formula plus(Integral added) {
        int place = integrals.size();
        Scalar renumbered = result.substitute(slot ->
                Scalar.of(slot.is(Slot.Kind.RESULT) && slot.component() >= place ? slot(slot.component() + 1) : slot));
        return new Formula(
                Stream.concat(integrals.stream(), Stream.of(added)).toList(),
                reductions,
                renumbered.plus(Scalar.of(slot(place))));
    }

    /** ∂F/∂I for each integral or reduction I. */
    public List<Scalar> slopes() {
        Scalar[] slopes = new Scalar[size()];
        Arrays.fill(slopes, Scalar.ZERO);
        result.gradient(slot -> slot.is(Slot.Kind.RESULT))
                .forEach(partial -> slopes[partial.slot().component()] = partial.value());
        return List.of(slopes);
    }

    /**
     * The form Σ (∂F/∂I) I + F, which has the formula's first derivatives if the numbers outside the integrands are held
     * fixed. These are the slots of kind RESULT with the given index: first each integral's value, and then each slope.
     * A slope that is constant stands there as itself.
     */
    public Form linearised(int index) {
        List<Scalar> slopes = slopes();
        List<Integral> weighted = new ArrayList<>();
        for (int i = 0; i < integrals.size(); i++) {
            Scalar slope = slopes.get(i).isConstant()
                    ? slopes.get(i)
                    : Scalar.of(Slot.of(Slot.Kind.RESULT, index, slopes.size() + i));
            weighted.add(integrals.get(i).with(slope.times(integrals.get(i).integrand())));
        }
        return new Form(
                weighted,
                result.substitute(slot ->
                        Scalar.of(slot.is(Slot.Kind.RESULT) ? Slot.of(slot.kind(), index, slot.component()) : slot)));
    }

    /** The result and the integrands, also those inside its reductions. */
    public List<Scalar> scalars() {
        List<Scalar> all = new ArrayList<>(List.of(result));
        integrals.forEach(integral -> all.add(integral.integrand()));
        reductions.forEach(reduction -> all.addAll(reduction.of().scalars()));
        return all;
    }

    public boolean dependsOn(Predicate<Slot> wanted) {
        return new ExpressionGraph(scalars()).slots().stream().anyMatch(wanted);
    }

    /** Replaces slots in every part. */
    public Formula substitute(Function<Slot, Scalar> replacement) {
        return new Formula(
                integrals.stream()
                        .map(i -> i.with(i.integrand().substitute(replacement)))
                        .toList(),
                reductions.stream()
                        .map(r -> r.with(r.of().substitute(replacement)))
                        .toList(),
                result.substitute(replacement));
    }
}
