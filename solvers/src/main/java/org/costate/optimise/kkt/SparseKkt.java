package org.costate.optimise.kkt;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.linalg.Fields;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.problem.AssembledJacobians;
import org.costate.problem.HessianBlocks;

/** The assembled blocks of a KKT matrix, and what they show of the problem. Every method is collective. */
public record SparseKkt(KktPoint point, AssembledJacobians jacobians, HessianBlocks hessian) {
    /** There are none if the problem knows its blocks only by their action. */
    public static Optional<SparseKkt> of(KktMatrix matrix) {
        return matrix.point()
                .linearisation()
                .assembled()
                .flatMap(jacobians ->
                        matrix.hessian().assembled().map(hessian -> new SparseKkt(matrix.point(), jacobians, hessian)));
    }

    public Fields fields() {
        return point.problem().stateFields();
    }

    /** Whether every free control has a positive diagonal entry, by which it can be eliminated. */
    public boolean regularised() {
        double[] diagonal = Vectors.plus(
                hessian.controlControl().diagonal(), 1, point.controls().curvature());
        return !point.comm()
                .any(IntStream.range(0, diagonal.length)
                        .anyMatch(i -> !point.controls().held(i) && !(diagonal[i] > 0)));
    }

    /** Whether the controls act on most of some field's equations, and not on a boundary or a small region alone. */
    public boolean controlledThroughout() {
        double[] driven = fields().sums(driven());
        double[] rows = fields().sums(Vectors.constant(fields().index().length, 1));
        return IntStream.range(0, rows.length).anyMatch(f -> 2 * driven[f] > rows[f]);
    }

    /** Whether the objective sees a good part of some field. Sensors give the reduced Hessian an outlier each at most. */
    public boolean observedWidely() {
        double[] observed = fields().sums(positive(padded(hessian.stateState().diagonal())));
        double[] rows = fields().sums(Vectors.constant(fields().index().length, 1));
        return IntStream.range(0, rows.length).anyMatch(f -> 4 * observed[f] > rows[f]);
    }

    /** The most blocks that any control has in A_d on one rank. For a scalar, that grows with the mesh. */
    public int longestControlColumn() {
        Pattern pattern = jacobians.control().pattern();
        int[] lengths = new int[pattern.columns().points()];
        for (int block = 0; block < pattern.start(pattern.rows().points()); block++) {
            lengths[pattern.column(block)]++;
        }
        return (int) point.comm().max(Arrays.stream(lengths).max().orElse(0));
    }

    /** For each state, 1 if the controls enter its equation and otherwise 0. */
    double[] driven() {
        DistributedMatrix control = jacobians.control();
        return positive(padded(control.absolute().times(Vectors.constant(control.columns(), 1))));
    }

    /** With zeros for the auxiliary states. */
    double[] padded(double[] plain) {
        return Arrays.copyOf(plain, point.multiplier().length);
    }

    static double[] positive(double[] x) {
        double[] indicator = new double[x.length];
        Arrays.setAll(indicator, i -> x[i] > 0 ? 1 : 0);
        return indicator;
    }
}
