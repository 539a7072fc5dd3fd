package org.costate.assembly;

import java.util.ArrayList;
import java.util.List;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.space.NodalValues;

/** The value of a form. */
public final class ScalarAssembler {
    private final List<ElementTensors> pieces = new ArrayList<>();
    private final Scalar term;

    public ScalarAssembler(Domains domains, Form form) {
        term = domains.space().comm().rank() == 0 ? form.term() : Scalar.ZERO;
        for (Integral integral : form.integrals()) {
            List<SecondPartial> entries =
                    List.of(new SecondPartial(ElementTensors.CONSTANT, ElementTensors.CONSTANT, integral.integrand()));

            domains.patches(integral.measure())
                    .forEach(patch -> pieces.add(new ElementTensors(domains, patch, entries)));
        }
    }

    /** This rank's share. */
    public double assemble(NodalValues values) {
        double total = term.value(values::number);
        for (ElementTensors piece : pieces) {
            ElementTensors.Coupling only = piece.couplings().get(0);
            for (IntegrationPatch.Batch batch : piece.batches()) {
                piece.load(batch, values);
                only.integrate(0, 0, batch.lanes());
                double[] cells = only.blocks()[0].entry(0, batch.lanes());
                double sum = 0;
                for (int l = 0; l < batch.lanes(); l++) {
                    sum += cells[l];
                }
                total += sum;
            }
        }
        return total;
    }
}
