package org.costate.problem;

import java.util.List;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;

/** The objective's own control block R, from which every reduced-Hessian preconditioner starts. */
public interface Regularisation {
    LinearOperator matrix();

    double[] diagonal();

    /**
     * The share of {@link #shiftScale} that makes a singular R definite. It is below the least nonzero eigenvalue of a Laplacian
     * beside its diagonal, which is about n^(-2/dimension).
     */
    static double negligibleShare(long unknowns) {
        return Math.max(1e-7, 0.1 / (double) (unknowns + 10));
    }

    /**
     * The diagonal of which a negligible shift is a small share. That is R's own, unless R is of fourth order: such a
     * diagonal lies too far above the least eigenvalues.
     */
    default double[] scale() {
        return diagonal();
    }

    /** Likewise for the shift of a preconditioner, which need not stand above the rounding of R's own entries. */
    default double[] shiftScale() {
        return scale();
    }

    /** Collective: square operators L whose Σ L Lᵀ is R, or none if they are not known. */
    default List<LinearOperator> factors() {
        return List.of();
    }

    /**
     * A symmetric positive definite approximation of the inverse of R + diag(shift), among the free controls. It is zero
     * in the rows and columns of the others. The caller chooses a shift that makes the sum positive definite.
     */
    LinearOperator inverse(double[] shift, boolean[] free);

    /** R + diag(added), as with a barrier. */
    default Regularisation shifted(double[] added) {
        Regularisation own = this;
        return new Regularisation() {
            @Override
            public LinearOperator matrix() {
                return own.matrix().shifted(added);
            }

            @Override
            public double[] diagonal() {
                return Vectors.plus(own.diagonal(), 1, added);
            }

            @Override
            public double[] scale() {
                return Vectors.plus(own.scale(), 1, added);
            }

            @Override
            public double[] shiftScale() {
                return Vectors.plus(own.shiftScale(), 1, added);
            }

            @Override
            public LinearOperator inverse(double[] shift, boolean[] free) {
                return own.inverse(Vectors.plus(shift, 1, added), free);
            }
        };
    }
}
