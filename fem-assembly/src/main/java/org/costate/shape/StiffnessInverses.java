package org.costate.shape;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.costate.assembly.Lazy;
import org.costate.comm.Communicator;
import org.costate.form.Field;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.direct.SparseLu;
import org.costate.linalg.krylov.ConjugateGradients;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.precond.multilevel.PositiveInverse;
import org.costate.precond.multilevel.Structure;
import org.costate.space.Space;
import org.costate.space.Structures;
import org.jspecify.annotations.Nullable;

/** Inverts the mesh's elastic matrices, which share one pattern: by the sparse LU if that fits, and otherwise by CG. */
final class StiffnessInverses implements Function<DistributedMatrix, LinearOperator> {
    /** The forces are differences of larger ones, so they need more digits than the optimum does. */
    private static final double TOLERANCE = 1e-12;

    private static final int MOST_ITERATIONS = 2000;

    private final Lazy<Structure> structure;
    private final long mostBytes;
    private @Nullable SparseLu analysis;

    /** {@code mostBytes} is what one factorisation may take on this rank. */
    StiffnessInverses(Space space, Field field, FreeNodes nodes, long mostBytes) {
        this.mostBytes = mostBytes;
        structure = new Lazy<>(() -> Structures.of(
                space, nodes.numbering(), space.index(field), List.of(new Structure.Field(false, false))));
    }

    /** Collective. A solve that fails gives NaN. */
    @Override
    public LinearOperator apply(DistributedMatrix matrix) {
        Communicator comm = matrix.pattern().rows().comm();
        analysis = analysis == null ? SparseLu.analyse(matrix.pattern()) : analysis;
        if (!comm.any(analysis.bytes() > mostBytes)) {
            return analysis.factor(matrix);
        }
        boolean[] all = new boolean[matrix.rows()];
        Arrays.fill(all, true);
        LinearOperator cycle = PositiveInverse.of(matrix, structure.get(), new double[all.length], all);
        ConjugateGradients solver = new ConjugateGradients(comm, matrix, cycle, 0);
        return LinearOperator.symmetric(all.length, (x, y) -> {
            ConjugateGradients.Result result = solver.solve(x, TOLERANCE, MOST_ITERATIONS);
            boolean solved = result.iterations() < MOST_ITERATIONS && !result.negativeCurvature();
            Arrays.setAll(y, i -> solved ? result.solution()[i] : Double.NaN);
        });
    }
}
