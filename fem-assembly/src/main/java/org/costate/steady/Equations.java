package org.costate.steady;

import java.util.Arrays;
import java.util.function.Predicate;
import org.costate.assembly.Domains;
import org.costate.assembly.VectorAssembler;
import org.costate.form.Slot;
import org.costate.shape.Inversions;
import org.costate.space.Numbering;
import org.costate.space.Space;

/** The weak form, tested with the function of each free state node. */
final class Equations {
    /** The residual, and for each entry the sum of the magnitudes of the cells' contributions to it. */
    record Residual(double[] values, double[] magnitudes) {}

    private final Space space;
    private final Numbering rows;
    private final VectorAssembler assembler;
    private final Inversions inversions;

    /** Those of some test functions, whose states are numbered by {@code rows}. */
    Equations(Domains domains, Numbering rows, Predicate<Slot> tests) {
        this.rows = rows;
        space = domains.space();
        inversions = new Inversions(space);
        assembler = new VectorAssembler(domains, space.model().equations(), tests);
    }

    /** Collective. */
    Residual residual(double[][] nodal) {
        double[][] sums = space.stateZeros();
        double[][] magnitudes = space.stateZeros();
        assembler.assemble(space.values(nodal, 0), space.values(sums, 0), space.values(magnitudes, 0));
        if (inversions.occurAt(nodal)) {
            Arrays.stream(sums).forEach(sum -> Arrays.fill(sum, Double.NaN));
        }
        return new Residual(rows.sum(sums), rows.unprojected().sum(magnitudes));
    }
}
