package org.costate.precond.multilevel;

import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.schwarz.Pivots;
import org.jspecify.annotations.Nullable;

/** The subdomains of the problem itself. They are laid out at the first matrix, and every kind of preconditioner shares them. */
public final class FinestLevel {
    private final Structure structure;
    private final Pattern adjacency;
    private final int overlap;
    private @Nullable Level level;

    /** @param adjacency the pairs of multipliers that share a cell, where the factors need room for the Schur complement */
    public FinestLevel(Structure structure, Pattern adjacency, int overlap) {
        this.structure = structure;
        this.adjacency = adjacency;
        this.overlap = overlap;
    }

    /** Collective: the shift, with {@link Pins} for the fields that it leaves floating. */
    public double[] pinned(DistributedMatrix matrix, double[] shift) {
        if (structure.constants().isEmpty()) {
            return shift;
        }
        Level finest = level(matrix.pattern());
        Pivots pivots = Pivots.of(finest.subdomain(), finest.overlap().submatrix(matrix, shift));
        return Pins.added(structure.layout().comm(), structure.constants(), pivots.entries(), shift);
    }

    public Structure structure() {
        return structure;
    }

    boolean overlapping() {
        return overlap > 0;
    }

    /** Collective. */
    Level level(Pattern pattern) {
        if (level == null) {
            level = Level.of(
                    pattern,
                    adjacency::addRow,
                    structure.field(),
                    structure.fields(),
                    structure.positions(),
                    Math.max(1, overlap));
        }
        return level;
    }

    /** Collective: for each field and then for its rotations, whether it floats. A shift gives a floating field its level. */
    boolean[] floating(double[] shift) {
        Layout layout = structure.layout();
        double[] shifted = new double[structure.fields().size()];
        for (int point = 0; point < layout.ownedPoints(); point++) {
            shifted[structure.field()[point]] += Math.abs(shift[layout.offset(point)]);
        }
        layout.comm().sum(shifted);
        boolean[] floating = new boolean[2 * shifted.length];
        for (int field = 0; field < shifted.length; field++) {
            floating[field] = structure.fields().get(field).floating() && shifted[field] == 0;
        }
        return floating;
    }
}
