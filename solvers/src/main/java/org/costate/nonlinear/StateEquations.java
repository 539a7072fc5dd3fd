package org.costate.nonlinear;

import java.util.Optional;
import org.costate.linalg.Fields;
import org.costate.problem.Problem;
import org.costate.problem.StateLinearisation;

/**
 * All that {@link StateSolver} needs of equations c(u) = 0, such as those of a steady problem at fixed controls or of one
 * time step. Evaluations are collective, and answer a point outside the equations' domain with NaN.
 */
public interface StateEquations<P extends StateLinearisation> {
    /** The field of each state, which is that of its equation too. */
    Fields fields();

    /** See {@link Problem#stateMass}. */
    double[] mass();

    /** Cheap: each part of the result is computed when first asked for. It keeps the array. */
    P at(double[] state);

    /** For each field, the size of any known values that enter the equations beside it, as earlier time levels do. */
    default double[] leastSizes() {
        return new double[fields().count()];
    }

    /** See {@link Problem#withoutJump}. */
    default Optional<P> withoutJump(P firstGuess) {
        return Optional.empty();
    }
}
