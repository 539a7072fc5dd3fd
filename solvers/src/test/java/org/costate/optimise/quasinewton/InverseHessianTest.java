package org.costate.optimise.quasinewton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.costate.comm.Communicator;
import org.costate.comm.Threads;
import org.costate.linalg.Fields;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.ConjugateGradients;
import org.costate.problem.ControlSpace;
import org.costate.problem.Regularisation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InverseHessianTest {
    /** The reduced Hessian M K⁻¹ M K⁻¹ M + α M of source control, with eigenvalues 1 + 1 / (α π⁴ k⁴) beside α M. */
    private static LinearOperator hessian(Slice slice, double alpha) {
        double h = 1.0 / (slice.nodes() + 1);
        LinearOperator solve = slice.stiffnessInverse(1, slice.constant(0));
        return LinearOperator.symmetric(slice.size(), (x, y) -> {
            solve.apply(solve.times(x), y);
            Vectors.scale(y, h * h * h);
            Vectors.add(y, alpha * h, x);
        });
    }

    private static InverseHessian start(FreeSet free, Slice slice, double alpha) {
        double h = 1.0 / (slice.nodes() + 1);
        return InverseHessian.of(
                free, space(slice, h), Slice.regularisation(slice.constant(alpha * h)), hessian(slice, alpha));
    }

    private static ControlSpace space(Slice slice, double h) {
        double[] mass = slice.constant(h);
        return new ControlSpace(
                Fields.single(slice.comm(), "d", mass.length),
                LinearOperator.diagonal(mass),
                mass,
                slice.constant(-1),
                slice.constant(1));
    }

    private static FreeSet all(Slice slice) {
        return FreeSet.all(slice.comm(), slice.size());
    }

    private static FreeSet twoThirds(Slice slice) {
        boolean[] free = new boolean[slice.size()];
        for (int i = 0; i < free.length; i++) {
            free[i] = 3 * (slice.first() + i) >= slice.nodes();
        }
        return new FreeSet(slice.comm(), free);
    }

    private static int iterations(Slice slice, LinearOperator matrix, LinearOperator preconditioner) {
        return new ConjugateGradients(slice.comm(), matrix, preconditioner, 0)
                .solve(slice.random(5), 1e-6, 500)
                .iterations();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1e-8, 1e-10})
    void deflationLeavesFewIterationsOnAnyMeshAndForAnyRegularisation(double alpha) {
        double outliers = Math.pow(alpha, -0.25) / Math.PI;
        for (int nodes : new int[] {300, 1200}) {
            Slice slice = new Slice(Communicator.alone(), nodes);
            InverseHessian.Deflated deflated = start(all(slice), slice, alpha).deflate(hessian(slice, alpha), 1000);
            assertThat(deflated.negativeCurvature()).isFalse();
            assertThat(deflated.products()).isLessThan((int) (2 * outliers + 6));
            assertThat(iterations(slice, hessian(slice, alpha), deflated.inverse()))
                    .isLessThanOrEqualTo(12);
        }
    }

    @Test
    void deflationIsExtendedAndInherited() {
        Threads.run(3, comm -> {
            Slice slice = new Slice(comm, 100);
            LinearOperator hessian = hessian(slice, 1e-8);
            InverseHessian part =
                    start(all(slice), slice, 1e-8).deflate(hessian, 8).inverse();
            InverseHessian whole = part.deflate(hessian, 100).inverse();
            assertThat(iterations(slice, hessian, part)).isGreaterThan(20);
            assertThat(iterations(slice, hessian, whole)).isLessThanOrEqualTo(8);
            assertThat(whole.deflate(hessian, 100).inverse().rank()).isEqualTo(whole.rank());

            FreeSet free = twoThirds(slice);
            InverseHessian moved = start(free, slice, 1e-8).inherit(whole);
            assertThat(iterations(slice, free.restrict(hessian), moved)).isLessThanOrEqualTo(10);
        });
    }

    @Test
    void reportsNegativeCurvatureAndStaysDefinite() {
        Slice slice = new Slice(Communicator.alone(), 50);
        InverseHessian.Deflated deflated = start(all(slice), slice, 1e-6).deflate(hessian(slice, -1e-5), 50);
        assertThat(deflated.negativeCurvature()).isTrue();
        assertSymmetricAndPositive(slice, deflated.inverse(), 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1, 1e6})
    void invertsTwoUnregularisedScalarsOfDifferentSensitivity(double scale) {
        Threads.run(3, comm -> {
            Slice slice = new Slice(comm, 2);
            LinearOperator hessian = slice.symmetric(x ->
                    new double[] {scale * (1e6 * x[0] + 0.99 * x[1]), scale * (0.99 * x[0] + 1e-6 * x[1])});
            InverseHessian inverse = InverseHessian.of(
                            all(slice), space(slice, 1), Slice.regularisation(slice.constant(0)), hessian)
                    .deflate(hessian, 10)
                    .inverse();
            assertThat(slice.gather(inverse.times(hessian.times(slice.own(new double[] {1e-6, 1})))))
                    .containsExactly(new double[] {1e-6, 1}, within(1e-10));
        });
    }

    @ParameterizedTest
    @ValueSource(doubles = {9.8, 30, 1e3, 1e6})
    void makesAnIndefiniteRegularisationDefinite(double softening) {
        Slice slice = new Slice(Communicator.alone(), 200);
        double[] well = slice.constant(-softening / 201);
        Regularisation indefinite = new Regularisation() {
            @Override
            public LinearOperator matrix() {
                return slice.stiffness().shifted(well);
            }

            @Override
            public double[] diagonal() {
                return slice.constant(402 + well[0]);
            }

            @Override
            public LinearOperator inverse(double[] shift, boolean[] free) {
                return slice.stiffnessInverse(1, Vectors.plus(well, 1, shift));
            }
        };
        InverseHessian inverse = InverseHessian.of(all(slice), space(slice, 1.0 / 201), indefinite, slice.stiffness());
        double[] mode = new double[200];
        Arrays.setAll(mode, i -> Math.sin(Math.PI * (i + 1) / 201));
        assertThat(Vectors.localDot(mode, inverse.times(mode))).isPositive();
    }

    @Test
    void frankelStepsAreDefiniteAndCutTheIterations() {
        Slice slice = new Slice(Communicator.alone(), 100);
        LinearOperator matrix = slice.stiffness();
        InverseHessian plain = start(all(slice), slice, 1);
        InverseHessian frankel = plain.frankel(matrix);
        assertSymmetricAndPositive(slice, frankel, 1);
        assertThat(iterations(slice, matrix, frankel)).isLessThan(iterations(slice, matrix, plain) / 3);
    }

    @Property(tries = 10, seed = "7")
    void theUpdateIsDefiniteAndMeetsTheNewestSecantEquation(
            @ForAll @IntRange(min = 1, max = 3) int ranks,
            @ForAll @IntRange(min = 1, max = 9) int count,
            @ForAll @IntRange(max = 1000) int seed) {
        Threads.run(ranks, comm -> {
            Slice slice = new Slice(comm, 20);
            Pairs pairs = Pairs.NONE;
            for (int k = count; k > 0; k--) {
                double[] step = slice.random(seed + 1000L * k);
                pairs = pairs.plus(comm, step, hessian(slice, 1e-4 * k).times(step), 5);
            }
            InverseHessian deflated = start(all(slice), slice, 1e-4)
                    .deflate(hessian(slice, 1e-4), 2)
                    .inverse();
            Pairs.Pair newest = pairs.list().get(pairs.list().size() - 1);
            assertThat(deflated.scaledAndUpdated(pairs).times(newest.change()))
                    .containsExactly(newest.step(), within(1e-9));
            assertSymmetricAndPositive(slice, deflated.updated(pairs), seed);
            InverseHessian plain = start(all(slice), slice, 1e-4);
            assertThat(plain.scaledAndUpdated(pairs)
                            .times(plain.secantMatrix(pairs).times(slice.random(9))))
                    .containsExactly(slice.random(9), within(1e-9));
            FreeSet free = twoThirds(slice);
            double[] result = start(free, slice, 1e-4).updated(pairs).times(slice.random(seed));
            assertThat(result).containsExactly(free.restrict(result), within(0.0));
        });
    }

    @Test
    void pairsKeepTheirNamesAndRefuseNegativeCurvature() {
        Communicator alone = Communicator.alone();
        Pairs pairs = Pairs.NONE;
        for (int k = 0; k < 11; k++) {
            pairs = pairs.plus(alone, new double[] {k + 1}, new double[] {1}, 2);
        }
        Map<String, double[]> extras = pairs.into(Map.of("lbfgs_s_3", new double[1], "other", new double[1]));
        assertThat(extras).containsOnlyKeys("lbfgs_s_9", "lbfgs_y_9", "lbfgs_s_10", "lbfgs_y_10", "other");
        assertThat(Pairs.from(extras)).isEqualTo(pairs);
        assertThat(pairs.plus(alone, new double[] {1}, new double[] {-1}, 2)).isSameAs(pairs);
    }

    private static void assertSymmetricAndPositive(Slice slice, LinearOperator operator, long seed) {
        double[] x = slice.random(seed);
        double[] y = slice.random(seed + 77_777);
        double square = Vectors.dot(slice.comm(), x, operator.times(x));
        assertThat(square).isPositive();
        assertThat(Vectors.dot(slice.comm(), x, operator.times(y)))
                .isCloseTo(Vectors.dot(slice.comm(), y, operator.times(x)), within(1e-10 * square));
    }
}
