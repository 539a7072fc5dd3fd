package org.costate.problem;

import java.util.List;
import org.costate.exchange.Exchange;

/**
 * One rank's view of a steady problem with states u and controls d. Its Lagrangian is f + λᵀc + μᵀg. Evaluations are
 * collective, keep the arrays they are given, and answer a point outside the equations' domain with NaN.
 */
public interface Problem {
    Exchange exchange();

    /** The user's first guess, with zero multipliers. */
    Iterate start();

    ControlSpace controlSpace();

    List<Constraint> constraints();

    /** The diagonal of the states' mass matrix, and zero for a state whose diagonal block is zero. */
    double[] stateMass();

    /** Cheap: each part of the result is computed when first asked for. */
    Linearisation at(double[] state, double[] control);
}
