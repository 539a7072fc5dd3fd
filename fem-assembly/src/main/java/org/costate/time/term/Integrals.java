package org.costate.time.term;

import java.util.Arrays;
import java.util.List;
import org.costate.assembly.Domains;
import org.costate.assembly.Lazy;
import org.costate.assembly.ScalarAssembler;
import org.costate.assembly.VectorAssembler;
import org.costate.form.Form;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.costate.space.NodalValues;
import org.costate.space.Space;
import org.jspecify.annotations.Nullable;

/** A form at an instant, by quadrature. Its assemblers are made when first needed, and every method is collective. */
public final class Integrals {
    private static final Slot WEIGHT = Slot.of(Slot.Kind.WEIGHT, 0, 0);

    private final StateNodes nodes;
    private final Form form;
    private final List<Slot> slots;
    private final Lazy<ScalarAssembler> value;
    private final Lazy<VectorAssembler> residual;
    private final Lazy<VectorAssembler> derivative;

    /** One more than the highest rate in the form, and zero if it has no state. */
    private final int rates;

    private final boolean controlled;

    public Integrals(StateNodes nodes, Form form) {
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
        value = new Lazy<>(() -> new ScalarAssembler(domains, form));
        residual = new Lazy<>(() -> new VectorAssembler(domains, form, slot -> slot.is(Slot.Kind.TEST)));
        derivative = new Lazy<>(
                () -> new VectorAssembler(domains, form.map(Scalar.of(WEIGHT)::times), Slot::isStateOrControl));
    }

    public boolean isZero() {
        return form.equals(Form.ZERO);
    }

    /** The directional derivative by the slots of one kind. */
    public Integrals along(Slot.Kind kind) {
        return new Integrals(nodes, form.map(scalar -> scalar.variation(slot -> slot.is(kind))));
    }

    /** This rank's share of the value. */
    public double share(Instant at) {
        return isZero() ? 0 : value.get().assemble(at.values(nodes, slots));
    }

    /**
     * Adds a multiple of the derivatives of a form without test functions.
     *
     * @param pulls a full vector for each rate
     * @param gradient nodal arrays, or null if the derivative by the controls is not wanted
     */
    public void addDerivative(Instant at, double weight, double[][] pulls, double @Nullable [][] gradient) {
        if (weight != 0 && hasDerivative(gradient != null)) {
            addDerivative(at, weight, new double[0][], pulls, gradient);
        }
    }

    /** Likewise, with the multiplier for the test functions. */
    void pull(Instant at, double[] multiplier, double[][] pulls, double @Nullable [][] gradient) {
        if (hasDerivative(gradient != null)) {
            addDerivative(at, 1, nodes.all().spread(multiplier), pulls, gradient);
        }
    }

    List<Slot> slots() {
        return slots;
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

    private void addDerivative(
            Instant at, double weight, double[][] tests, double[][] pulls, double @Nullable [][] gradient) {
        Space space = nodes.space();
        NodalValues primal = at.values(nodes, slots);
        double[] factor = {weight};
        double[][][] byRate = new double[rates][][];
        Arrays.setAll(byRate, rate -> space.stateZeros());
        NodalValues byControl = space.values(gradient == null ? space.zeros() : gradient, 0);
        derivative
                .get()
                .assemble(
                        slot -> slot.is(Slot.Kind.TEST)
                                ? tests[slot.index()]
                                : slot.is(Slot.Kind.WEIGHT) ? factor : primal.of(slot),
                        slot -> slot.is(Slot.Kind.STATE) ? byRate[slot.timeOrder()][slot.index()] : byControl.of(slot),
                        null);
        for (int rate = 0; rate < rates; rate++) {
            Vectors.add(pulls[rate], 1, nodes.all().sum(byRate[rate]));
        }
    }
}
