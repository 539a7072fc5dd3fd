package org.costate.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.costate.exchange.Exchange;
import org.costate.operator.LinearOperator;
import org.costate.operator.Vectors;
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
            Exchange exchange = problem.exchange();
            for (LinearOperator operator :
                    new LinearOperator[] {point.stateJacobian(), point.controlJacobian(), hessian.stateControl()}) {
                checkAdjoint(exchange, operator, operator.transpose(), 1e-12);
            }
            checkAdjoint(
                    exchange,
                    point.statePreconditioner(0),
                    point.statePreconditioner(0).transpose(),
                    1e-9);
            for (LinearOperator symmetric : new LinearOperator[] {
                hessian.stateState(),
                hessian.controlControl(),
                point.regularisation().matrix(),
                problem.controlSpace().mass()
            }) {
                checkAdjoint(exchange, symmetric, symmetric, 1e-12);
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
        Random random = new Random(problem.exchange().rank());
        Iterate start = problem.start();
        return new Iterate(
                Samples.noise(random, start.state().length),
                Samples.noise(random, start.control().length),
                Samples.noise(random, start.state().length),
                Samples.noise(new Random(7), problem.constraints().size()),
                start.extras());
    }

    private static void checkRemainders(Problem problem) {
        Exchange exchange = problem.exchange();
        Iterate at = somewhere(problem);
        Random random = new Random(100 + exchange.rank());
        double[] u = Samples.noise(random, at.state().length);
        double[] d = Samples.noise(random, at.control().length);
        Linearisation point = problem.at(at.state(), at.control());
        double[] change = Vectors.plus(
                point.stateJacobian().times(u), 1, point.controlJacobian().times(d));
        double slope = along(point.objectiveGradient(), u, d) + Vectors.localDot(at.multiplier(), change);
        for (int k = 0; k < problem.constraints().size(); k++) {
            slope += at.constraintMultipliers()[k] * along(point.constraintGradient(k), u, d);
        }
        slope = exchange.sum(slope);
        Hessian hessian = point.hessian(at.multiplier(), at.constraintMultipliers());
        double curvature = exchange.sum(Vectors.localDot(u, hessian.stateState().times(u))
                + 2 * Vectors.localDot(u, hessian.stateControl().times(d))
                + Vectors.localDot(d, hessian.controlControl().times(d)));
        double[] first = new double[2];
        double[] second = new double[2];
        for (int i = 0; i < 2; i++) {
            double t = Math.scalb(4e-3, -i);
            Linearisation moved = problem.at(Vectors.plus(at.state(), t, u), Vectors.plus(at.control(), t, d));
            first[i] = lagrangian(exchange, moved, at) - lagrangian(exchange, point, at) - t * slope;
            second[i] = first[i] - t * t / 2 * curvature;
        }
        assertThat(first[0] / first[1]).as(Arrays.toString(first)).isCloseTo(4, within(0.3));
        assertThat(second[0] / second[1]).as(Arrays.toString(second)).isCloseTo(8, within(0.6));
    }

    private static double lagrangian(Exchange exchange, Linearisation point, Iterate at) {
        return point.objective()
                + Vectors.dot(exchange, at.multiplier(), point.residual())
                + Vectors.localDot(at.constraintMultipliers(), point.constraintValues());
    }

    private static double along(Gradient gradient, double[] u, double[] d) {
        return Vectors.localDot(gradient.state(), u) + Vectors.localDot(gradient.control(), d);
    }

    private static void checkAdjoint(
            Exchange exchange, LinearOperator operator, LinearOperator adjoint, double tolerance) {
        Random random = new Random(200 + exchange.rank());
        double[] x = Samples.noise(random, operator.columns());
        double[] y = Samples.noise(random, operator.rows());
        double[] image = operator.times(x);
        double scale = Vectors.norm(exchange, image) * Vectors.norm(exchange, y);
        assertThat(Vectors.dot(exchange, adjoint.times(y), x))
                .isCloseTo(Vectors.dot(exchange, y, image), within(tolerance * scale));
    }
}
