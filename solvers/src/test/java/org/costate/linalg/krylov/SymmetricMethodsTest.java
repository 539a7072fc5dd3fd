package org.costate.linalg.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.costate.comm.Communicator;
import org.costate.comm.Threads;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.optimise.quasinewton.Slice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SymmetricMethodsTest {
    private static final int NODES = 15;

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void minresSolvesAnIndefiniteSystemWhereConjugateGradientsStop(int ranks) {
        Threads.run(ranks, comm -> {
            Slice slice = new Slice(comm, NODES);
            LinearOperator matrix = slice.stiffness().shifted(slice.constant(-10));
            LinearOperator preconditioner = slice.stiffnessInverse(1, slice.constant(3));
            double[] exact = slice.random(1);
            double[] b = matrix.times(exact);
            double[] x = slice.constant(7);
            assertThat(new Minres(comm, matrix, preconditioner)
                            .solve(b, x, 1e-12, 50)
                            .reached())
                    .isTrue();
            assertThat(x).containsExactly(exact, within(1e-9));
            assertThat(new ConjugateGradients(comm, matrix, preconditioner, 5).solve(b, 1e-12, 50))
                    .matches(ConjugateGradients.Result::negativeCurvature);
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4, NODES})
    void conjugateGradientsEndWithinTheDimension(int kept) {
        Threads.run(3, comm -> {
            Slice slice = new Slice(comm, NODES);
            double[] exact = slice.random(2);
            ConjugateGradients.Result result = new ConjugateGradients(
                            comm, slice.stiffness(), LinearOperator.identity(slice.size()), kept)
                    .solve(slice.stiffness().times(exact), 1e-11, 50);
            assertThat(result.iterations()).isEqualTo(NODES);
            assertThat(result.directions()).hasSize(kept);
            assertThat(result.solution()).containsExactly(exact, within(1e-9));
        });
    }

    @Test
    void conjugateGradientsConvergeOnInexactProducts() {
        Slice slice = new Slice(Communicator.alone(), NODES);
        Random seeds = new Random(4);
        LinearOperator inexact = LinearOperator.symmetric(NODES, (x, y) -> {
            slice.stiffness().apply(x, y);
            Vectors.add(y, 1e-5 * Vectors.norm(slice.comm(), y), slice.random(seeds.nextLong()));
        });
        double[] exact = slice.random(2);
        ConjugateGradients.Result result = new ConjugateGradients(
                        slice.comm(), inexact, LinearOperator.identity(NODES), NODES)
                .solve(slice.stiffness().times(exact), 1e-8, 100);
        assertThat(result.negativeCurvature()).isFalse();
        assertThat(result.iterations()).isLessThan(2 * NODES);
        assertThat(result.solution()).containsExactly(exact, within(1e-2));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void lanczosFindsTheLaplaciansEigenvalues(int ranks) {
        Threads.run(ranks, comm -> {
            Slice slice = new Slice(comm, NODES);
            Random seeds = new Random(3);
            double h = 1.0 / (NODES + 1);
            LinearOperator inverseMass = LinearOperator.diagonal(slice.constant(1 / h));
            Lanczos run =
                    new Lanczos(comm, slice.stiffness(), inverseMass, () -> slice.random(seeds.nextLong())).upTo(100);
            assertThat(run.steps()).isEqualTo(NODES);
            for (int k = 1; k <= NODES; k++) {
                assertThat(run.matrix().eigenvalue(k - 1))
                        .isCloseTo(Math.pow(2 / h * Math.sin(k * Math.PI * h / 2), 2), within(1e-9));
            }
        });
    }
}
