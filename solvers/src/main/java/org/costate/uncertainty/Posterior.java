package org.costate.uncertainty;

import java.util.List;

/** One rank's share of the Laplace approximation, or why there is none. */
public sealed interface Posterior {
    /**
     * Vectors have the controls' size, and are zero where a bound holds a control.
     *
     * @param eigenvalues those of the misfit's Hessian beside the regularisation, the largest first
     * @param samples how many random vectors estimated the variance outside the eigenvectors' span; zero if it is exact
     */
    record Gaussian(
            double[] eigenvalues, List<double[]> eigenvectors, double[] variance, int samples, Covariance covariance)
            implements Posterior {
        /** Whether the data still outweigh the prior at the last eigenvalue, so that the variance is too large. */
        public boolean truncated() {
            return !covariance.isComplete() && eigenvalues.length > 0 && eigenvalues[eigenvalues.length - 1] > 1;
        }
    }

    /** The reason is a clause for the user. */
    record Undefined(String reason) implements Posterior {}
}
