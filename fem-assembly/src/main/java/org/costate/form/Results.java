package org.costate.form;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Stands a slot in for each integral and probe that is used as a number, as in {@code sqrt(u^2*dx)}. */
final class Results {
    private final Map<Slot, Integral> integrals = new HashMap<>();
    private final Map<Slot, Probe> probes = new HashMap<>();

    Scalar of(Form form) {
        Scalar sum = form.term();
        for (Integral integral : form.integrals()) {
            Slot slot = next();
            integrals.put(slot, new Integral(integral.measure(), Integral.Timing.ONCE, integral.integrand()));
            sum = sum.plus(Scalar.of(slot));
        }
        return sum;
    }

    Scalar of(Probe probe) {
        Slot slot = next();
        probes.put(slot, probe);
        return Scalar.of(slot);
    }

    /** Collects the parts that a result uses, and numbers them afresh. */
    Formula formula(Scalar result) {
        List<Slot> slots = result.slots();
        List<Slot> used =
                new ArrayList<>(slots.stream().filter(integrals::containsKey).toList());
        List<Integral> usedIntegrals = used.stream().map(integrals::get).toList();
        List<Probe> usedProbes =
                slots.stream().map(probes::get).filter(Objects::nonNull).toList();
        used.addAll(slots.stream().filter(probes::containsKey).toList());
        Map<Slot, Slot> renamed = new HashMap<>();
        used.forEach(slot -> renamed.put(slot, Slot.of(Slot.Kind.RESULT, renamed.size(), 0)));
        return new Formula(usedIntegrals, usedProbes, result.substitute(s -> Scalar.of(renamed.getOrDefault(s, s))));
    }

    private Slot next() {
        return Slot.of(Slot.Kind.RESULT, integrals.size() + probes.size(), 0);
    }
}
