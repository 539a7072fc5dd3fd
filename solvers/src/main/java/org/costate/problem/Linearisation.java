package org.costate.problem;

import java.util.Optional;
import org.costate.linalg.Matrix;
import org.costate.precond.Preconditioner;

/** Values and derivatives at one point. It never changes, and its arrays must not be written to. */
public interface Linearisation {
    double[] state();

    double[] control();

    /** f. */
    double objective();

    /** c. */
    double[] residual();

    /** For each entry of c, the sum of the magnitudes of the cells' contributions to it. */
    double[] residualMagnitudes();

    /** g, the same on every rank. */
    double[] constraintValues();

    Gradient objectiveGradient();

    Gradient constraintGradient(int constraint);

    /** ∂c/∂u. */
    Matrix stateJacobian();

    /** ∂c/∂d. */
    Matrix controlJacobian();

    /** Collective: a new approximation of the inverse of ∂c/∂u + diag(shift), unless that matrix never changes. */
    Preconditioner statePreconditioner(double[] shift);

    /** The Hessian of the Lagrangian. With zero multipliers it is the Gauss-Newton Hessian. */
    Hessian hessian(double[] multiplier, double[] constraintMultipliers);

    /** ∂²f/∂d², which includes what a Dirichlet control contributes through its state. */
    Regularisation regularisation();

    /** Collective. There are none if the Jacobians are known only by their action. */
    default Optional<AssembledJacobians> assembled() {
        return Optional.empty();
    }
}
