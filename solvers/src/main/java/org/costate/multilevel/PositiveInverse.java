package org.costate.multilevel;

import java.util.Arrays;
import org.costate.operator.LinearOperator;
import org.costate.operator.Vectors;
import org.costate.sparse.DistributedMatrix;

/** A symmetric positive definite approximate inverse of a matrix like a mass matrix, a Laplacian or their sum. */
public final class PositiveInverse {
    private PositiveInverse() {}

    /** Collective: approximates (matrix + diag(shift))⁻¹ among the free owned entries, and is zero for the others. */
    public static LinearOperator of(DistributedMatrix matrix, Structure structure, double[] shift, boolean[] free) {
        double[] diagonal = Vectors.plus(matrix.diagonal(), 1, shift);
        Arrays.setAll(diagonal, i -> free[i] ? 1 / diagonal[i] : 0);
        return LinearOperator.diagonal(diagonal);
    }
}
