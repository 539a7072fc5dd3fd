package org.costate.precond.multilevel;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Lanczos;
import org.costate.linalg.krylov.Tridiagonal;

/** An interval that holds the eigenvalues of M A, for a symmetric A and a positive semidefinite M. */
record Spectrum(double least, double greatest) {
    /** Ritz values lie inside the spectrum. */
    private static final double MARGIN = 1.05;

    /**
     * Collective: from a few Lanczos steps. The upper end is reliable; the lower one only if the ratio is modest.
     *
     * @param diagonal roughly that of A, so that the random start has as much of every field, whatever its units
     */
    static Spectrum of(
            Communicator comm, LinearOperator matrix, LinearOperator preconditioner, double[] diagonal, int steps) {
        SplittableRandom random = new SplittableRandom(comm.rank());
        Tridiagonal t = new Lanczos(
                        comm,
                        matrix,
                        preconditioner,
                        () -> IntStream.range(0, matrix.rows())
                                .mapToDouble(i -> random.nextDouble(-1, 1) * Math.sqrt(Math.abs(diagonal[i])))
                                .toArray())
                .matrixAfter(steps);
        double greatest = t.size() == 0 ? 0 : t.eigenvalue(t.size() - 1);
        return greatest > 0
                ? new Spectrum(Math.max(t.eigenvalue(0), 1e-6 * greatest) / MARGIN, MARGIN * greatest)
                : new Spectrum(1, 2);
    }

    double ratio() {
        return greatest / least;
    }

    /**
     * The number of Chebyshev steps that cut the error by this factor. It is odd, which keeps their result positive definite
     * even if an eigenvalue lies above the interval.
     */
    int steps(double reduction) {
        double root = Math.sqrt(ratio());
        return (int) Math.ceil(Math.log(2 / reduction) / Math.log((root + 1) / (root - 1))) | 1;
    }

    /** A fixed number of Chebyshev steps from zero (Saad 2003, algorithm 12.1): a symmetric polynomial in M A, times M. */
    LinearOperator chebyshev(LinearOperator matrix, LinearOperator preconditioner, int steps) {
        double centre = (greatest + least) / 2;
        double radius = (greatest - least) / 2;
        int size = matrix.rows();
        double[] residual = new double[size];
        double[] step = new double[size];
        double[] work = new double[size];
        return LinearOperator.symmetric(size, (b, x) -> {
            System.arraycopy(b, 0, residual, 0, size);
            preconditioner.apply(residual, step);
            Vectors.scale(step, 1 / centre);
            System.arraycopy(step, 0, x, 0, size);
            double rho = radius / centre;
            for (int k = 1; k < steps; k++) {
                matrix.apply(step, work);
                Vectors.add(residual, -1, work);
                preconditioner.apply(residual, work);
                double next = 1 / (2 * centre / radius - rho);
                Vectors.combine(next * rho, step, 2 * next / radius, work);
                Vectors.add(x, 1, step);
                rho = next;
            }
        });
    }
}
