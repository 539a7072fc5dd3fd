package org.costate.multilevel;

import java.util.ArrayList;
import java.util.List;
import org.costate.operator.LinearOperator;
import org.costate.schwarz.Knob;
import org.costate.schwarz.Pivots;
import org.costate.schwarz.Schwarz;
import org.costate.schwarz.Subdomain;
import org.costate.schwarz.Upwinding;
import org.costate.sparse.DistributedMatrix;
import org.costate.sparse.Layout;
import org.costate.sparse.Pattern;

/**
 * Schwarz on every level of a hierarchy: the problem itself, its linear elements, aggregates, and a direct solve. The
 * levels are laid out at the first matrix and kept for later ones.
 */
final class MultilevelSchwarz implements StatePreconditioner {
    private final Structure structure;
    private final Pattern adjacency;
    private final int fill;
    private final int overlap;
    private final boolean oneLevel;
    private final List<Level> levels = new ArrayList<>();
    private final List<Schwarz> smoothers = new ArrayList<>();
    private final List<Descent> descents = new ArrayList<>();

    /** @param adjacency the pairs of multipliers that share a cell, where the factors need room for the Schur complement */
    MultilevelSchwarz(Structure structure, Pattern adjacency, int fill, int overlap, boolean oneLevel) {
        this.structure = structure;
        this.adjacency = adjacency;
        this.fill = fill;
        this.overlap = overlap;
        this.oneLevel = oneLevel;
    }

    @Override
    public LinearOperator factor(DistributedMatrix jacobian, double[] shift) {
        if (levels.isEmpty()) {
            Level finest = Level.of(
                    jacobian.pattern(),
                    adjacency::forEach,
                    structure.field(),
                    structure.fields(),
                    Math.max(1, overlap));
            levels.add(finest);
            smoothers.add(new Schwarz(finest.subdomain(), fill, overlap > 0));
        }
        return cycle(0, jacobian.shifted(shift), levels.get(0).overlap().submatrix(jacobian, shift), floating(shift));
    }

    /** A shift gives a floating field its level. */
    private boolean[] floating(double[] shift) {
        Layout layout = structure.layout();
        double[] shifted = new double[structure.fields().size()];
        for (int point = 0; point < layout.ownedPoints(); point++) {
            shifted[structure.field()[point]] += Math.abs(shift[layout.offset(point)]);
        }
        layout.exchange().sum(shifted);
        boolean[] floating = new boolean[shifted.length];
        for (int field = 0; field < floating.length; field++) {
            floating[field] = structure.fields().get(field).floating() && shifted[field] == 0;
        }
        return floating;
    }

    private LinearOperator cycle(int depth, LinearOperator matrix, DistributedMatrix submatrix, boolean[] floating) {
        Subdomain subdomain = levels.get(depth).subdomain();
        String d = "" + Math.min(depth, 2);
        Pivots pivots = Pivots.of(subdomain, submatrix);
        double[] typical = pivots.typical();
        if (oneLevel) {
            Upwinding.add(subdomain, submatrix, typical, Knob.of("up0", 0.1));
            return smoothers.get(0).factor(submatrix, Pivots.of(subdomain, submatrix));
        }
        if (descents.size() == depth) {
            descend(submatrix, typical);
        }
        if (Knob.of("pre" + d, 0) > 0) {
            Upwinding.add(subdomain, submatrix, typical, Knob.of("pre" + d, 0));
            pivots = Pivots.of(subdomain, submatrix);
        }
        Descent descent = descents.get(depth);
        double[] diagonal = pivots.entries();
        if (Knob.of("upd", 0) > 0 && depth == 0) {
            DistributedMatrix copy = submatrix.plus(0, submatrix);
            Upwinding.add(subdomain, copy, typical, Knob.of("upd", 0));
            diagonal = Pivots.of(subdomain, copy).entries();
        }
        DistributedMatrix coarse = descent.galerkin().coarsen(submatrix, diagonal);
        Upwinding.add(subdomain, submatrix, typical, Knob.of("up" + d, 0.1));
        LinearOperator smoother = smoothers.get(depth).factor(submatrix, Pivots.of(subdomain, submatrix));
        double damping = Knob.of("damp" + d, 1);
        if (damping != 1) {
            LinearOperator plain = smoother;
            smoother = LinearOperator.of(
                    plain.rows(),
                    plain.rows(),
                    (x, y) -> {
                        plain.apply(x, y);
                        org.costate.operator.Vectors.scale(y, damping);
                    },
                    (x, y) -> {
                        plain.applyTranspose(x, y);
                        org.costate.operator.Vectors.scale(y, damping);
                    });
        }
        LinearOperator coarseInverse = descent.last()
                ? Coarsest.inverse(descent.coarse().subdomain(), descent.submatrix(coarse), typical, floating)
                : cycle(depth + 1, coarse, descent.submatrix(coarse), floating);
        LinearOperator correction = Corrections.through(descent.interpolation(), coarseInverse);
        List<LinearOperator> steps = new ArrayList<>();
        for (char c : System.getProperty("cyc" + d, "scs").toCharArray()) {
            steps.add(c == 's' ? smoother : correction);
        }
        return new Corrections(matrix, steps);
    }

    private void descend(DistributedMatrix submatrix, double[] signs) {
        Level level = levels.get(descents.size());
        Descent descent = descents.isEmpty()
                ? Descent.first(level, structure, submatrix, signs)
                : Descent.toAggregates(level, structure.fields(), submatrix, signs);
        descents.add(descent);
        if (!descent.last()) {
            levels.add(descent.coarse());
            smoothers.add(new Schwarz(descent.coarse().subdomain(), (int) Knob.of("cfill", 0), true));
        }
    }
}
