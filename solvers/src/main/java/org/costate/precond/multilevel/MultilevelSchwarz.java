package org.costate.precond.multilevel;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.multilevel.Hierarchy.Smoothing;
import org.costate.team.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Hierarchy} with the cheapest smoothing that is stable. Incomplete factors can amplify a residual a millionfold
 * under strong convection, so each cycle is tried on one, and made again with more diffusion and fill if it fails.
 */
final class MultilevelSchwarz implements StatePreconditioner {
    /** A Krylov method copes with a cycle that amplifies a few modes by less than this. */
    private static final double STABLE = 5;

    /** A cycle that contracts by this much has some margin, and the next matrix tries the rung below. */
    private static final double AMPLE = 0.5;

    private final Structure structure;
    private final Pattern adjacency;
    private final int overlap;
    private final boolean oneLevel;
    private final List<Smoothing> ladder;
    private @Nullable Hierarchy hierarchy;
    private int rung;

    /** @param adjacency the pairs of multipliers that share a cell, where the factors need room for the Schur complement */
    MultilevelSchwarz(Structure structure, Pattern adjacency, Settings settings, boolean oneLevel) {
        this.structure = structure;
        this.adjacency = adjacency;
        this.overlap = settings.get(Settings.OVERLAP);
        this.oneLevel = oneLevel;
        boolean given = settings.has(Settings.FILL);
        // In two dimensions ILU(0) is too weak for convection, and ILU(2) amplifies a saddle point's smooth modes.
        int fill = given || oneLevel || structure.layout().width() == 3 ? settings.get(Settings.FILL) : 1;
        ladder = Stream.of(
                        new Smoothing(fill, 0.1, false),
                        // A first guess that jumps at an inflow makes the Jacobian indefinite there. With fill, sound
                        // pivots shrink too.
                        new Smoothing(fill, 0.3, fill == 0),
                        new Smoothing(fill, 0.3, false),
                        new Smoothing(given ? fill : fill + 1, 0.3, false),
                        new Smoothing(given ? fill : fill + 2, 0.6, false))
                .distinct()
                .toList();
    }

    @Override
    public LinearOperator factor(DistributedMatrix jacobian, double[] shift) {
        if (hierarchy == null) {
            Level finest = Level.of(
                    jacobian.pattern(),
                    adjacency::forEach,
                    structure.field(),
                    structure.fields(),
                    Math.max(1, overlap));
            hierarchy = new Hierarchy(structure, finest, overlap > 0, oneLevel);
        }
        int best = rung;
        double least = Double.POSITIVE_INFINITY;
        for (; rung < ladder.size(); rung++) {
            LinearOperator cycle = hierarchy.cycle(jacobian, shift, ladder.get(rung));
            double growth = growth(jacobian.shifted(shift), cycle);
            if (growth < STABLE) {
                rung -= rung > 0 && growth < AMPLE ? 1 : 0;
                return cycle;
            }
            best = growth < least ? rung : best;
            least = growth < least ? growth : least;
        }
        rung = best;
        return hierarchy.cycle(jacobian, shift, ladder.get(best));
    }

    /** What a second cycle does to the residual that a first one leaves. The first brings the fields to one scale. */
    private double growth(LinearOperator matrix, LinearOperator cycle) {
        Communicator comm = structure.layout().comm();
        double[] start = matrix.times(
                new SplittableRandom(comm.rank()).doubles(matrix.rows(), -1, 1).toArray());
        double[] first = Vectors.plus(start, -1, matrix.times(cycle.times(start)));
        double[] second = Vectors.plus(first, -1, matrix.times(cycle.times(first)));
        double norm = Vectors.norm(comm, first);
        return norm == 0 ? 0 : Vectors.norm(comm, second) / norm;
    }
}
