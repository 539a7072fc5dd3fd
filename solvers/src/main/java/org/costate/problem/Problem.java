package org.costate.problem;

import java.util.Optional;
import org.costate.linalg.Fields;

/**
 * One rank's view of a steady problem with states u and controls d. Its Lagrangian is f + λᵀc + μᵀg. Evaluations are
 * collective, keep the arrays they are given, and answer a point outside the equations' domain with NaN.
 */
public interface Problem extends ProblemDefinition {

    /** The diagonal of the states' mass matrix, and zero for a state whose diagonal block is zero. */
    double[] stateMass();

    /** The field of each state, which is that of its equation and of its multiplier too. */
    Fields stateFields();

    /** Cheap: each part of the result is computed when first asked for. */
    Linearisation at(double[] state, double[] control);

    /**
     * Collective. A first guess that does not meet the Dirichlet values jumps within one cell, where nonlinear terms are then
     * wild. This is the linear model about the guess without that jump, whose residual includes the jump's linear effect.
     * There is none for any other point, or for linear equations.
     */
    default Optional<Linearisation> withoutJump(Linearisation firstGuess) {
        return Optional.empty();
    }

    /** Collective: its equations in blocks, if solving them so saves work. */
    default Optional<TriangularEquations> triangular() {
        return Optional.empty();
    }

    /** Whether it is known that no iterate changes the KKT matrix, so that one exact Newton step reaches the optimum. */
    default boolean linearQuadratic() {
        return false;
    }

    /** A copy of some states or multipliers without the directions that conditions prescribe, which nothing depends on. */
    default double[] free(double[] state) {
        return state.clone();
    }
}
