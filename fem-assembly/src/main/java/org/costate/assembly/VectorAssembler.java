package org.costate.assembly;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.costate.element.Lanes;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Partial;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.space.NodalValues;
import org.costate.space.Space;
import org.jspecify.annotations.Nullable;

/** The derivative of a form by the nodal values of some slots. By the test functions, it is the residual. */
public final class VectorAssembler {
    private final Space space;
    private final List<ElementTensors> pieces = new ArrayList<>();
    private final List<Partial> term;
    private final double[] magnitude = new double[Lanes.COUNT];

    public VectorAssembler(Domains domains, Form form, Predicate<Slot> by) {
        space = domains.space();
        term = space.comm().rank() == 0 ? form.term().gradient(by) : List.of();
        for (Integral integral : form.integrals()) {
            List<SecondPartial> entries = integral.integrand().gradient(by).stream()
                    .map(partial -> new SecondPartial(partial.slot(), ElementTensors.CONSTANT, partial.value()))
                    .toList();
            ElementTensors.requireValues(space, integral.measure(), entries);
            if (!entries.isEmpty()) {
                domains.patches(integral.measure())
                        .forEach(patch -> pieces.add(new ElementTensors(domains, patch, entries)));
            }
        }
    }

    /**
     * Adds this rank's share to the nodal arrays of the slots.
     *
     * @param magnitudes if present, receives the absolute values of the cells' contributions likewise
     */
    public void assemble(NodalValues values, NodalValues sums, @Nullable NodalValues magnitudes) {
        for (Partial partial : term) {
            sums.of(partial.slot())[0] += partial.value().value(slot -> values.of(slot)[0]);
        }
        for (ElementTensors piece : pieces) {
            for (int[] batch : piece.batches()) {
                piece.load(batch, values);
                for (ElementTensors.Coupling coupling : piece.couplings()) {
                    coupling.integrate(0, 0, batch.length);
                    for (ElementTensors.Block block : coupling.blocks()) {
                        Connectivity connectivity = new Connectivity(space, block.row(), piece.rule());
                        scatter(
                                batch,
                                block,
                                connectivity,
                                sums.of(block.row()),
                                magnitudes == null ? null : magnitudes.of(block.row()));
                    }
                }
            }
        }
    }

    private void scatter(
            int[] batch,
            ElementTensors.Block block,
            Connectivity connectivity,
            double[] sums,
            double @Nullable [] magnitudes) {
        for (int k = 0; k < connectivity.count(); k++) {
            double[] entry = block.entry(k, batch.length);
            connectivity.add(batch, k, entry, sums);
            if (magnitudes != null) {
                for (int l = 0; l < batch.length; l++) {
                    magnitude[l] = Math.abs(entry[l]);
                }
                connectivity.add(batch, k, magnitude, magnitudes);
            }
        }
    }
}
