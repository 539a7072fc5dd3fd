package org.costate.optimise.quasinewton;

import java.util.Arrays;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Tridiagonal;

/**
 * A fixed number of steps of Frankel's (1950) two-step iteration for H x = b, preconditioned by P:
 *
 * <pre>x[k+1] = α x[k] + (1 - α) x[k-1] + α τ P (b - H x[k]),  τ = 2 / (λ₁ + λₙ),  α = 2 / (1 + √(1 - ρ²))</pre>
 *
 * with ρ = (λₙ - λ₁) / (λₙ + λ₁) and x[1] = τ P b (Biros and Ghattas, 2005, part I, algorithm 6).
 */
final class Frankel {
    /** Odd, so that the result stays positive definite if the largest eigenvalue was underestimated. */
    private static final int STEPS = 7;

    private Frankel() {}

    /** The bounds λ₁ and λₙ on the spectrum of P H come from a positive definite Lanczos matrix. */
    static LinearOperator inverse(LinearOperator hessian, LinearOperator preconditioner, Tridiagonal lanczos) {
        double largest = 1.05 * lanczos.eigenvalue(lanczos.size() - 1);
        // So few steps cannot damp a wider interval, and aiming at one leaves near-zeros inside the spectrum.
        double least = Math.max(lanczos.eigenvalue(0), largest / (4 * STEPS * STEPS));
        double rho = (largest - least) / (largest + least);
        double alpha = 2 / (1 + Math.sqrt(1 - rho * rho));
        double tau = 2 / (least + largest);
        int size = hessian.rows();
        double[] previous = new double[size];
        double[] residual = new double[size];
        double[] correction = new double[size];
        return LinearOperator.symmetric(size, (b, x) -> {
            Arrays.fill(previous, 0);
            preconditioner.apply(b, x);
            Vectors.scale(x, tau);
            for (int step = 1; step < STEPS; step++) {
                hessian.apply(x, residual);
                Vectors.add(residual, -1, b);
                preconditioner.apply(residual, correction);
                for (int i = 0; i < size; i++) {
                    double next = alpha * (x[i] - tau * correction[i]) + (1 - alpha) * previous[i];
                    previous[i] = x[i];
                    x[i] = next;
                }
            }
        });
    }
}
