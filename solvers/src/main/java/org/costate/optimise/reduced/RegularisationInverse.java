package org.costate.optimise.reduced;

import java.util.Arrays;
import org.costate.linalg.LinearOperator;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.quasinewton.InverseHessian;
import org.costate.problem.ControlSpace;
import org.costate.problem.Regularisation;
import org.jspecify.annotations.Nullable;

/** Makes the inverse of the regularisation, and keeps it while the matrix and the free controls stay the same. */
final class RegularisationInverse {
    private record Kept(LinearOperator matrix, boolean[] free, InverseHessian inverse) {}

    private @Nullable Kept kept;

    /** Collective. See {@link InverseHessian#of}. */
    InverseHessian of(FreeSet free, ControlSpace space, Regularisation regularisation, LinearOperator hessian) {
        Kept last = kept;
        boolean same = last != null && last.matrix == regularisation.matrix() && Arrays.equals(last.free, free.free());
        // A control without regularisation takes its scale from the Hessian, which changes with the point.
        boolean bare = Arrays.stream(regularisation.diagonal()).anyMatch(entry -> entry == 0);
        if (free.comm().any(!same || bare) || last == null) {
            kept = null;
            last = new Kept(
                    regularisation.matrix(), free.free(), InverseHessian.of(free, space, regularisation, hessian));
            kept = last;
        }
        return last.inverse;
    }
}
