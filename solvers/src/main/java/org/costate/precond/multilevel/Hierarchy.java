package org.costate.precond.multilevel;

import java.util.ArrayList;
import java.util.List;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.precond.schwarz.Pivots;
import org.costate.precond.schwarz.Schwarz;
import org.costate.precond.schwarz.Subdomain;
import org.costate.precond.schwarz.Upwinding;

/**
 * Schwarz on every level: the problem itself, its linear elements, aggregates, and a direct solve. The levels are laid
 * out at the first matrix and kept for later ones.
 */
final class Hierarchy {
    /**
     * @param fill the level of the incomplete factors
     * @param upwinding the share of the skew part that they get as diffusion
     * @param guarded whether their pivots are kept near the expected ones
     */
    record Smoothing(int fill, double upwinding, boolean guarded) {}

    private final Structure structure;
    private final boolean overlapping;
    private final boolean oneLevel;
    private final List<Level> levels = new ArrayList<>();
    private final List<LevelTransfer> descents = new ArrayList<>();
    private final List<Schwarz> smoothers = new ArrayList<>();
    private Smoothing smoothing = new Smoothing(0, 0, false);

    Hierarchy(Structure structure, Level finest, boolean overlapping, boolean oneLevel) {
        this.structure = structure;
        this.overlapping = overlapping;
        this.oneLevel = oneLevel;
        levels.add(finest);
    }

    /** Collective: one cycle for jacobian + diag(shift). */
    LinearOperator cycle(DistributedMatrix jacobian, double[] shift, Smoothing next) {
        if (next.fill() != smoothing.fill()) {
            smoothers.clear();
        }
        smoothing = next;
        return cycle(0, jacobian.shifted(shift), levels.get(0).overlap().submatrix(jacobian, shift), floating(shift));
    }

    private LinearOperator cycle(int depth, LinearOperator matrix, DistributedMatrix submatrix, boolean[] floating) {
        Pivots pivots = Pivots.of(levels.get(depth).subdomain(), submatrix);
        if (oneLevel) {
            return smoother(depth, submatrix, pivots);
        }
        LevelTransfer descent = descent(depth, submatrix, pivots);
        Galerkin.Products products = descent.galerkin().coarsen(submatrix, pivots.entries());
        DistributedMatrix coarse = products.matrix();
        LinearOperator smoother = smoother(depth, submatrix, pivots);
        LinearOperator coarseInverse = descent.last()
                ? direct(descent, coarse, pivots.typical(), floating)
                : cycle(depth + 1, coarse, descent.submatrix(coarse), floating);
        // A V-cycle on aggregates loses accuracy with every level, and they are small enough to visit twice.
        int visits = depth == 0 || descent.last() ? 1 : 2;
        return new Cycle(matrix, smoother, descent.interpolation(), products.image(), coarseInverse, visits);
    }

    /** The last level may be far too coarse for convection, and an exact solve there would amplify its wiggles. */
    private static LinearOperator direct(
            LevelTransfer descent, DistributedMatrix coarse, double[] typical, boolean[] floating) {
        Subdomain subdomain = descent.coarse().subdomain();
        DistributedMatrix submatrix = descent.submatrix(coarse);
        Upwinding.addWhereUnresolved(subdomain, submatrix, typical);
        return Coarsest.inverse(subdomain, submatrix, typical, floating);
    }

    /** It changes the submatrix. */
    private LinearOperator smoother(int depth, DistributedMatrix submatrix, Pivots pivots) {
        Subdomain subdomain = levels.get(depth).subdomain();
        if (smoothers.size() == depth) {
            smoothers.add(new Schwarz(subdomain, smoothing.fill(), overlapping || depth > 0));
        }
        Upwinding.add(subdomain, submatrix, pivots.typical(), smoothing.upwinding());
        return smoothers.get(depth).factor(submatrix, Pivots.of(subdomain, submatrix), smoothing.guarded());
    }

    private LevelTransfer descent(int depth, DistributedMatrix submatrix, Pivots pivots) {
        if (descents.size() == depth) {
            Level level = levels.get(depth);
            descents.add(
                    depth == 0
                            ? LevelTransfer.first(level, structure, submatrix, pivots.typical())
                            : LevelTransfer.toAggregates(level, structure.fields(), submatrix, pivots.typical()));
            levels.add(descents.get(depth).coarse());
        }
        return descents.get(depth);
    }

    /** A shift gives a floating field its level. */
    private boolean[] floating(double[] shift) {
        Layout layout = structure.layout();
        double[] shifted = new double[structure.fields().size()];
        for (int point = 0; point < layout.ownedPoints(); point++) {
            shifted[structure.field()[point]] += Math.abs(shift[layout.offset(point)]);
        }
        layout.comm().sum(shifted);
        boolean[] floating = new boolean[shifted.length];
        for (int field = 0; field < floating.length; field++) {
            floating[field] = structure.fields().get(field).floating() && shifted[field] == 0;
        }
        return floating;
    }
}
