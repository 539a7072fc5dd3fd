package org.costate.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.problem.Gradient;
import org.costate.problem.Hessian;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LinearisationTest {
    @ParameterizedTest
    @EnumSource(Samples.class)
    void taylorRemaindersOfTheLagrangianFallAtOrdersTwoAndThree(Samples sample) {
        for (int ranks : new int[] {1, 3}) {
            Ranks.run(ranks, sample.mesh(), sample.source, discretisation -> checkRemainders(discretisation.problem()));
        }
    }

    @ParameterizedTest
    @EnumSource(Samples.class)
    void operatorsHaveExactTransposes(Samples sample) {
        Ranks.run(3, sample.mesh(), sample.source, discretisation -> {
            Problem problem = discretisation.problem();
            Iterate at = somewhere(problem);
            Linearisation point = problem.at(at.state(), at.control());
            Hessian hessian = point.hessian(at.multiplier(), at.constraintMultipliers());
            Communicator comm = problem.comm();
            for (LinearOperator operator :
                    new LinearOperator[] {point.stateJacobian(), point.controlJacobian(), hessian.stateControl()}) {
                checkAdjoint(comm, operator, operator.transpose(), 1e-12);
            }
            checkAdjoint(
                    comm,
                    point.statePreconditioner(new double[point.state().length]),
                    point.statePreconditioner(new double[point.state().length]).transpose(),
                    1e-9);
            for (LinearOperator symmetric : new LinearOperator[] {
                hessian.stateState(),
                hessian.controlControl(),
                point.regularisation().matrix(),
                problem.controlSpace().mass()
            }) {
                checkAdjoint(comm, symmetric, symmetric, 1e-12);
            }
            double[] adjoint = new double[at.state().length];
            double[] equations = new double[adjoint.length];
            hessian.kktProduct(point.stateJacobian(), at.state(), at.multiplier(), adjoint, equations);
            assertThat(equations).containsExactly(point.stateJacobian().times(at.state()), within(1e-10));
            assertThat(adjoint)
                    .containsExactly(
                            Vectors.plus(
                                    hessian.stateState().times(at.state()),
                                    1,
                                    point.stateJacobian().transposeTimes(at.multiplier())),
                            within(1e-10));
        });
    }

    @ParameterizedTest
    @EnumSource(Samples.class)
    void theRegularisationIsTheHessianWithoutMultipliers(Samples sample) {
        Ranks.run(2, sample.mesh(), sample.source, discretisation -> {
            Iterate at = somewhere(discretisation.problem());
            Iterate start = discretisation.problem().start();
            Linearisation point = discretisation.problem().at(at.state(), at.control());
            double[] expected = point.hessian(start.multiplier(), start.constraintMultipliers())
                    .controlControl()
                    .times(at.control());
            assertThat(point.regularisation().matrix().times(at.control())).containsExactly(expected, within(1e-12));
        });
    }

    static Iterate somewhere(Problem problem) {
        Random random = new Random(problem.comm().rank());
        Iterate start = problem.start();
        return new Iterate(
                Samples.noise(random, start.state().length),
                Samples.noise(random, start.control().length),
                Samples.noise(random, start.state().length),
                Samples.noise(new Random(7), problem.constraints().size()),
                start.extras());
    }

    private static void checkRemainders(Problem problem) {
        Communicator comm = problem.comm();
        Iterate at = somewhere(problem);
        Random random = new Random(100 + comm.rank());
        double[] u = Samples.noise(random, at.state().length);
        double[] d = Samples.noise(random, at.control().length);
        Linearisation point = problem.at(at.state(), at.control());
        double[] change = Vectors.plus(
                point.stateJacobian().times(u), 1, point.controlJacobian().times(d));
        double slope = along(point.objectiveGradient(), u, d) + Vectors.localDot(at.multiplier(), change);
        for (int k = 0; k < problem.constraints().size(); k++) {
            slope += at.constraintMultipliers()[k] * along(point.constraintGradient(k), u, d);
        }
        slope = comm.sum(slope);
        Hessian hessian = point.hessian(at.multiplier(), at.constraintMultipliers());
        double curvature = comm.sum(Vectors.localDot(u, hessian.stateState().times(u))
                + 2 * Vectors.localDot(u, hessian.stateControl().times(d))
                + Vectors.localDot(d, hessian.controlControl().times(d)));
        double[] first = new double[2];
        double[] second = new double[2];
        for (int i = 0; i < 2; i++) {
            double t = Math.scalb(4e-3, -i);
            Linearisation moved = problem.at(Vectors.plus(at.state(), t, u), Vectors.plus(at.control(), t, d));
            first[i] = lagrangian(comm, moved, at) - lagrangian(comm, point, at) - t * slope;
            second[i] = first[i] - t * t / 2 * curvature;
        }
        assertThat(first[0] / first[1]).as(Arrays.toString(first)).isCloseTo(4, within(0.3));
        assertThat(second[0] / second[1]).as(Arrays.toString(second)).isCloseTo(8, within(0.6));
    }

    private static double lagrangian(Communicator comm, Linearisation point, Iterate at) {
        return point.objective()
                + Vectors.dot(comm, at.multiplier(), point.residual())
                + Vectors.localDot(at.constraintMultipliers(), point.constraintValues());
    }

    private static double along(Gradient gradient, double[] u, double[] d) {
        return Vectors.localDot(gradient.state(), u) + Vectors.localDot(gradient.control(), d);
    }

    private static void checkAdjoint(
            Communicator comm, LinearOperator operator, LinearOperator adjoint, double tolerance) {
        Random random = new Random(200 + comm.rank());
        double[] x = Samples.noise(random, operator.columns());
        double[] y = Samples.noise(random, operator.rows());
        double[] image = operator.times(x);
        double scale = Vectors.norm(comm, image) * Vectors.norm(comm, y);
        assertThat(Vectors.dot(comm, adjoint.times(y), x))
                .isCloseTo(Vectors.dot(comm, y, image), within(tolerance * scale));
    }
}
