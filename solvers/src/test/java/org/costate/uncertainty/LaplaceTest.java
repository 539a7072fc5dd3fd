package org.costate.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.comm.Threads;
import org.costate.linalg.Vectors;
import org.costate.linalg.dense.DenseLu;
import org.costate.optimise.quasinewton.Slice;
import org.costate.problem.Constraint;
import org.costate.uncertainty.Posterior.Gaussian;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LaplaceTest {
    private static Gaussian gaussian(SensedRod rod, int eigenpairs, int mostExact) {
        return (Gaussian) Laplace.at(rod, rod.optimum(), eigenpairs, mostExact, text -> {});
    }

    private static double[] unit(int size, int index) {
        double[] unit = new double[size];
        unit[index] = 1;
        return unit;
    }

    /** The diagonal of the inverse of the Hessian, bordered by a row for each held control and constraint. */
    private static double[] denseVariance(SensedRod rod) {
        int n = rod.slice().nodes();
        int size = n + rod.held() + rod.constraints().size();
        double[] matrix = new double[size * size];
        for (int j = 0; j < n; j++) {
            System.arraycopy(rod.hessianTimes(unit(n, j)), 0, matrix, j * size, n);
            for (int border = n; border < size; border++) {
                double entry = border - n == j || border - n >= rod.held() ? 1 : 0;
                matrix[j * size + border] = entry;
                matrix[border * size + j] = entry;
            }
        }
        DenseLu inverse = new DenseLu(matrix, new Slice(Communicator.alone(), size).constant(1));
        return rod.slice()
                .own(IntStream.range(0, n)
                        .mapToDouble(j -> inverse.times(unit(size, j))[j])
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "1, 40, 6, 0.1, 1", // a proper prior
        "3, 40, 6, 0.1, 0", // a singular one
        "2, 40, 6, 0, 1", // a diagonal one
        "3, 2, 5, 0, 0" // two scalars and none at all
    })
    void varianceIsTheDiagonalOfTheDenseInverse(int ranks, int nodes, int sensors, double gamma, double delta) {
        Threads.run(ranks, comm -> {
            SensedRod rod = new SensedRod(new Slice(comm, nodes), sensors, gamma, delta, 0, List.of());
            Gaussian gaussian = gaussian(rod, 8, 100);
            double[] dense = denseVariance(rod);
            for (int i = 0; i < dense.length; i++) {
                assertThat(gaussian.variance()[i]).isCloseTo(dense[i], withinPercentage(1e-3));
            }
            assertThat(gaussian.truncated()).isFalse();
        });
    }

    @Test
    void eigenpairsSolveTheirEquationAndTooFewAreNoticed() {
        SensedRod rod = new SensedRod(new Slice(Communicator.alone(), 80), 40, 0.01, 1, 0, List.of());
        Gaussian gaussian = gaussian(rod, 4, 100);
        assertThat(gaussian.eigenvalues()).hasSize(4);
        assertThat(gaussian.truncated()).isTrue();
        for (int k = 0; k < 4; k++) {
            double[] vector = gaussian.eigenvectors().get(k);
            double[] prior = rod.regularisation().matrix().times(vector);
            double[] product = Vectors.scaled(1 / (1 + gaussian.eigenvalues()[k]), rod.hessianTimes(vector));
            assertThat(Vectors.localDot(vector, prior)).isCloseTo(1, within(1e-6));
            assertThat(Vectors.norm(rod.comm(), Vectors.plus(product, -1, prior)))
                    .isLessThan(0.02 * Vectors.norm(rod.comm(), prior));
        }
    }

    @Test
    void activeBoundsAndConstraintsAreTakenAsKnown() {
        Threads.run(2, comm -> {
            SensedRod rod =
                    new SensedRod(new Slice(comm, 30), 3, 0.1, 1, 4, List.of(new Constraint("sum", 30, 30, false)));
            assertThat(gaussian(rod, 5, 100).variance()).containsExactly(denseVariance(rod), within(1e-6));
        });
    }

    @ParameterizedTest
    @CsvSource({"0.1, 1", "0.1, 0", "0, 1"})
    void samplingIsWithinItsStatedError(double gamma, double delta) {
        SensedRod rod = new SensedRod(new Slice(Communicator.alone(), 200), 20, gamma, delta, 0, List.of());
        Gaussian gaussian = gaussian(rod, 20, 0);
        double[] dense = denseVariance(rod);
        double[] errors = IntStream.range(0, 200)
                .mapToDouble(i -> gaussian.variance()[i] / dense[i] - 1)
                .toArray();
        assertThat(Math.sqrt(Vectors.localDot(errors, errors) / 200))
                .isLessThan(1.2 * Math.sqrt(2.0 / gaussian.samples()));
    }

    @Test
    void anIndefinitePriorGivesNoPosterior() {
        SensedRod rod = new SensedRod(new Slice(Communicator.alone(), 40), 2, 0.01, -10, 0, List.of());
        assertThat(Laplace.at(rod, rod.optimum(), 5, text -> {})).isInstanceOf(Posterior.Undefined.class);
    }
}
