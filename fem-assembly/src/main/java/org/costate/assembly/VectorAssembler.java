package org.costate.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.costate.element.Lanes;
import org.costate.form.ExpressionGraph;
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
    /** With the nodes of each block of each coupling. */
    private record Piece(ElementTensors tensors, Connectivity[][] nodes) {}

    private final List<Piece> pieces = new ArrayList<>();
    private final List<Partial> term;
    private final ExpressionGraph termValues;
    private final double[] magnitude = new double[Lanes.COUNT];

    public VectorAssembler(Domains domains, Form form, Predicate<Slot> by) {
        Space space = domains.space();
        term = space.comm().rank() == 0 ? form.term().gradient(by) : List.of();
        termValues = new ExpressionGraph(term.stream().map(Partial::value).toList());
        for (Integral integral : form.integrals()) {
            List<SecondPartial> entries = integral.integrand().gradient(by).stream()
                    .map(partial -> new SecondPartial(partial.slot(), ElementTensors.CONSTANT, partial.value()))
                    .toList();

            if (!entries.isEmpty()) {
                domains.patches(integral.measure())
                        .forEach(patch -> pieces.add(piece(space, new ElementTensors(domains, patch, entries))));
            }
        }
    }

    /**
     * Adds this rank's share to the nodal arrays of the slots.
     *
     * @param magnitudes if present, receives the absolute values of the cells' contributions likewise
     */
    public void assemble(NodalValues values, NodalValues sums, @Nullable NodalValues magnitudes) {
        double[] outside = termValues.values(values::number);
        for (int i = 0; i < outside.length; i++) {
            sums.of(term.get(i).slot())[term.get(i).slot().component()] += outside[i];
        }
        for (Piece piece : pieces) {
            for (IntegrationPatch.Batch batch : piece.tensors.batches()) {
                piece.tensors.load(batch, values);
                for (int c = 0; c < piece.nodes.length; c++) {
                    ElementTensors.Coupling coupling = piece.tensors.couplings().get(c);
                    coupling.integrate(0, 0, batch.lanes());
                    for (int b = 0; b < piece.nodes[c].length; b++) {
                        ElementTensors.Block block = coupling.blocks()[b];
                        scatter(
                                batch,
                                block,
                                piece.nodes[c][b],
                                sums.of(block.row()),
                                magnitudes == null ? null : magnitudes.of(block.row()));
                    }
                }
            }
        }
    }

    private static Piece piece(Space space, ElementTensors tensors) {
        return new Piece(
                tensors,
                tensors.couplings().stream()
                        .map(coupling -> Arrays.stream(coupling.blocks())
                                .map(block -> new Connectivity(space, block.row(), tensors.patch()))
                                .toArray(Connectivity[]::new))
                        .toArray(Connectivity[][]::new));
    }

    private void scatter(
            IntegrationPatch.Batch batch,
            ElementTensors.Block block,
            Connectivity connectivity,
            double[] sums,
            double @Nullable [] magnitudes) {
        for (int k = 0; k < connectivity.count(); k++) {
            double[] entry = block.entry(k, batch.lanes());
            connectivity.add(batch, k, entry, sums);
            if (magnitudes != null) {
                Lanes.absolute(entry, magnitude, batch.lanes());
                connectivity.add(batch, k, magnitude, magnitudes);
            }
        }
    }
}
