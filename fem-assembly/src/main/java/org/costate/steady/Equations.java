package org.costate.steady;

import java.util.Arrays;
import org.costate.assembly.Domains;
import org.costate.assembly.VectorAssembler;
import org.costate.constraint.Unknowns;
import org.costate.form.Slot;
import org.costate.shape.Inversions;
import org.costate.space.Space;

/** The weak form, tested with the function of each free state node. */
final class Equations {
    /** The residual, and for each entry the sum of the magnitudes of the cells' contributions to it. */
    record Residual(double[] values, double[] magnitudes) {}

    private final Unknowns unknowns;
    private final VectorAssembler assembler;
    private final Inversions inversions;

    Equations(Domains domains, Unknowns unknowns) {
        this.unknowns = unknowns;
        inversions = new Inversions(unknowns.space());
        assembler = new VectorAssembler(domains, unknowns.space().model().equations(), slot -> slot.is(Slot.Kind.TEST));
    }

    /** Collective. */
    Residual residual(double[][] nodal) {
        Space space = unknowns.space();
        double[][] sums = space.stateZeros();
        double[][] magnitudes = space.stateZeros();
        assembler.assemble(space.values(nodal, 0), space.values(sums, 0), space.values(magnitudes, 0));
        if (inversions.occurAt(nodal)) {
            Arrays.stream(sums).forEach(sum -> Arrays.fill(sum, Double.NaN));
        }
        return new Residual(
                unknowns.states().sum(sums), unknowns.states().unprojected().sum(magnitudes));
    }
}
