package org.costate.time.term;

import java.util.Arrays;
import java.util.List;
import org.costate.assembly.Domains;
import org.costate.assembly.Lazy;
import org.costate.assembly.VectorAssembler;
import org.costate.form.Form;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.costate.space.NodalValues;
import org.costate.space.Space;
import org.jspecify.annotations.Nullable;

/** A part of the weak form at an instant, by quadrature. Its assemblers are made when first needed, and every method is collective. */
final class Integrals {

    private final StateNodes nodes;
    private final Form form;
    private final List<Slot> slots;

    private final Lazy<VectorAssembler> residual;
    private final Lazy<VectorAssembler> derivative;

    /** One more than the highest rate in the form, and zero if it has no state. */
    private final int rates;

    private final boolean controlled;

    Integrals(StateNodes nodes, Form form) {
        this.nodes = nodes;
        this.form = form;
        slots = form.slots();
        rates = slots.stream()
                .filter(slot -> slot.is(Slot.Kind.STATE))
                .mapToInt(slot -> slot.timeOrder() + 1)
                .max()
                .orElse(0);
        controlled = form.dependsOn(slot -> slot.is(Slot.Kind.CONTROL));
        Domains domains = nodes.domains();

        residual = new Lazy<>(() -> new VectorAssembler(domains, form, slot -> slot.is(Slot.Kind.TEST)));
        derivative = new Lazy<>(() -> new VectorAssembler(domains, form, Slot::isStateOrControl));
    }

    boolean isZero() {
        return form.equals(Form.ZERO);
    }

    /** The directional derivative by the slots of one kind. */
    Integrals along(Slot.Kind kind) {
        return new Integrals(nodes, form.map(scalar -> scalar.variation(slot -> slot.is(kind))));
    }

    /**
     * Adds the derivatives of the form, with the multiplier for its test functions.
     *
     * @param pulls a full vector for each rate
     * @param gradient nodal arrays, or null if the derivative by the controls is not wanted
     */
    void pull(Instant at, double[] multiplier, double[][] pulls, double @Nullable [][] gradient) {
        if (hasDerivative(gradient != null)) {
            addDerivative(at, nodes.all().spread(multiplier), pulls, gradient);
        }
    }

    /** Those that its {@link #residual} depends on, which the test functions are not among. */
    List<Slot> residualSlots() {
        return slots.stream().filter(slot -> !slot.is(Slot.Kind.TEST)).toList();
    }

    boolean hasDerivative(boolean byControls) {
        return rates > 0 || (byControls && controlled);
    }

    /** The full vector of the form's values for each test function. */
    double[] residual(Instant at) {
        Space space = nodes.space();
        double[][] sums = space.stateZeros();
        residual.get().assemble(at.values(nodes, slots), space.values(sums, 0), null);
        return nodes.all().sum(sums);
    }

    private void addDerivative(Instant at, double[][] tests, double[][] pulls, double @Nullable [][] gradient) {
        Space space = nodes.space();
        NodalValues primal = at.values(nodes, slots);

        double[][][] byRate = new double[rates][][];
        Arrays.setAll(byRate, rate -> space.stateZeros());
        NodalValues byControl = space.values(gradient == null ? space.zeros() : gradient, 0);
        derivative
                .get()
                .assemble(
                        slot -> slot.is(Slot.Kind.TEST) ? tests[slot.index()] : primal.of(slot),
                        slot -> slot.is(Slot.Kind.STATE) ? byRate[slot.timeOrder()][slot.index()] : byControl.of(slot),
                        null);
        for (int rate = 0; rate < rates; rate++) {
            Vectors.add(pulls[rate], 1, nodes.all().sum(byRate[rate]));
        }
    }
}
