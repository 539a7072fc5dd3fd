package org.costate.precond.multilevel;

import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.precond.multilevel.Structure.Field;
import org.costate.precond.schwarz.Pivots;
import org.costate.precond.schwarz.Subdomain;

/**
 * The way from one level down to the next. Fewer ranks share a level as it shrinks, and rank 0 has the last to itself.
 *
 * @param last whether the coarse level is solved directly
 */
record LevelTransfer(Interpolation interpolation, Galerkin galerkin, Level coarse, boolean last) {
    /** The most unknowns that are solved directly. */
    private static final int DIRECT = 600;

    /** With fewer unknowns, a rank hands its share of a level to a neighbour. */
    private static final int LEAST_PER_RANK = 300;

    /** Collective: to the vertices if any field is quadratic, and otherwise to aggregates. */
    static LevelTransfer first(Level level, Structure structure, DistributedMatrix submatrix, double[] signs) {
        Layout layout = level.layout();
        Coarsening rows = Coarsening.toVertices(structure);
        Subdomain subdomain = level.subdomain();
        if (rows.unknowns(layout) == layout.comm().sum(layout.ownedEntries())) {
            return toAggregates(level, submatrix, signs);
        }
        boolean saddle = structure.fields().stream().anyMatch(Field::multiplier);
        boolean[] condensed = new boolean[layout.ownedPoints()];
        for (int point = 0; saddle && point < condensed.length; point++) {
            condensed[point] = !subdomain.isMultiplier(point) && !rows.keeps(layout, point);
        }
        return of(level, rows, condensed);
    }

    /** Collective. */
    static LevelTransfer toAggregates(Level level, DistributedMatrix submatrix, double[] signs) {
        Coarsening rows = Aggregation.of(level.subdomain(), submatrix, signs);
        return of(
                level,
                level.elastic() ? Rotations.added(level, rows) : rows,
                new boolean[level.layout().ownedPoints()]);
    }

    private static LevelTransfer of(Level level, Coarsening rows, boolean[] condensed) {
        int ranks = level.layout().comm().size();
        double unknowns = rows.unknowns(level.layout());
        boolean last = unknowns <= DIRECT;
        int stride = 1;
        while (stride < ranks && (last || unknowns * stride < LEAST_PER_RANK * ranks)) {
            stride *= 2;
        }

        Interpolation interpolation = new Interpolation(level, rows, stride);
        Galerkin galerkin = new Galerkin(level.subdomain(), interpolation, condensed);
        Level coarse = Level.of(
                galerkin.pattern(),
                (row, out) -> {},
                interpolation.coarseField,
                level.fields(),
                interpolation.coarsePositions,
                1);
        return new LevelTransfer(interpolation, galerkin, coarse, last);
    }

    /** Collective: the sizes and signs to be expected of the coarse level's owned pivots, before any cancellation. */
    double[] expected(Pivots fine) {
        double[] expected = interpolation.coarsened(fine.entries());
        Layout layout = coarse.layout();
        for (int point = 0; point < layout.ownedPoints(); point++) {
            double typical = fine.typical()[
                    interpolation.coarseField[point] % coarse.fields().size()];
            for (int i = layout.offset(point); i < layout.offset(point + 1); i++) {
                expected[i] = expected[i] == 0 ? typical : Math.copySign(expected[i], typical);
            }
        }
        return expected;
    }

    /** Collective: the coarse level's submatrix. */
    DistributedMatrix submatrix(DistributedMatrix coarseMatrix) {
        return coarse.overlap().submatrix(coarseMatrix, new double[coarseMatrix.rows()]);
    }
}
