package org.costate.form;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/**
 * Any function of integrals, of values at points and of scalar controls. In {@code result}, slot i of kind
 * {@link Slot.Kind#RESULT} is integral i, and the probes follow the integrals.
 */
public record Formula(List<Integral> integrals, List<Probe> probes, Scalar result) {
    /**
     * The value, from the global values of the parts.
     *
     * @param scalarControl the value of a scalar control, by its index among all controls
     */
    public double value(double[] integralValues, double[] probeValues, IntToDoubleFunction scalarControl) {
        int count = integrals.size();
        return result.value(slot -> {
            if (slot.is(Slot.Kind.CONTROL)) {
                return scalarControl.applyAsDouble(slot.index());
            }
            return slot.index() < count ? integralValues[slot.index()] : probeValues[slot.index() - count];
        });
    }

    /** The result, the integrands and the probes' expressions. */
    public List<Scalar> scalars() {
        List<Scalar> all = new ArrayList<>(List.of(result));
        integrals.forEach(integral -> all.add(integral.integrand()));
        probes.forEach(probe -> all.add(probe.value()));
        return all;
    }

    /** Replaces slots in every part. */
    public Formula substitute(Function<Slot, Scalar> replacement) {
        return new Formula(
                integrals.stream()
                        .map(i -> i.with(i.integrand().substitute(replacement)))
                        .toList(),
                probes.stream()
                        .map(p -> new Probe(p.value().substitute(replacement), p.point(), p.place()))
                        .toList(),
                result.substitute(replacement));
    }
}
