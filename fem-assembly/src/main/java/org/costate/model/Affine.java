package org.costate.model;

import java.util.List;
import org.costate.form.Field;
import org.costate.form.Partial;
import org.costate.form.Scalar;

/**
 * One component of a Dirichlet value or of an initial condition: {@code fixed} plus the sum of each coupling's value
 * times its slot, which is a control's value. The fixed part and the coefficients depend on position, time and given
 * fields at most.
 */
public record Affine(Scalar fixed, List<Partial> couplings) {
    public boolean involves(Field control) {
        return couplings.stream().anyMatch(coupling -> control.owns(coupling.slot()));
    }

    /** Whether it is one component of a control and nothing more. */
    public boolean isControl() {
        return fixed.isZero()
                && couplings.size() == 1
                && couplings.get(0).value().equals(Scalar.ONE);
    }
}
