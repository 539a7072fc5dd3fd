package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import org.costate.assembly.Discretisation;
import org.costate.linalg.Vectors;
import org.costate.optimise.reduced.Adjoint;
import org.costate.optimise.reduced.ReducedPoint;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.problem.Iterate;
import org.costate.taylor.TaylorTest;
import org.costate.team.Worker;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The derivatives of cases with time, against Taylor remainders and differences. */
class TimeDerivativesTest {
    /** Room for about five states of these cases. */
    private static final String CRAMPED = "solver.trajectory_megabytes=0.0013";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "heat, 1, time.scheme=backward-euler",
        "heat, 3, time.scheme=crank-nicolson",
        "heat, 2, " + CRAMPED,
        "heat-fixed-walls, 2, time.scheme=backward-euler",
        "heat-fixed-walls, 1, time.scheme=crank-nicolson",
        "creeping-cavity, 2, time.scheme=crank-nicolson",
        "wave, 2, time.lumped=true",
        "wave, 1, time.lumped=false",
        "wave, 1, " + CRAMPED,
        "sine-gordon, 2, time.lumped=true",
        "reaction, 2, time.scheme=backward-euler",
        "reaction, 1, time.scheme=crank-nicolson",
        "reaction, 2, time.lumped=true",
        "reaction, 1, " + CRAMPED,
        "cavity, 2, time.scheme=crank-nicolson"
    })
    void remaindersFallAtSecondAndThirdOrder(String name, int ranks, String override) {
        TaylorTest.Report report = TaylorTest.run(Posed.text(text(name), ranks, override).team);
        assertThat(report.gradient().order()).isCloseTo(2, within(0.1));
        assertThat(report.hessian().order()).isGreaterThan(2.7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-9", "0.0009", "0.002", "0.005", "0.009"})
    void checkpointsChangeNoBitOfTheDerivatives(String megabytes) {
        assertThat(derivatives(Posed.text(text("wave"), 1, "solver.trajectory_megabytes=" + megabytes)))
                .isDeepEqualTo(derivatives(Posed.text(text("wave"), 1)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"wave", "reaction", "release"})
    void theGaussNewtonHessianIsTheSquareOfThePredictionsDerivative(String name) {
        double[] both = Posed.text(text(name), 2, "objective=").ask(worker -> {
            Iterate start = worker.iterate();
            double[] d = direction(start);
            double[] change = Vectors.plus(predictions(worker, 1e-5, d), -1, predictions(worker, -1e-5, d));
            double[] product =
                    point(worker).gaussNewtonHessian(new double[0], 0).times(d);
            return new double[] {Vectors.dot(worker.comm(), d, product), 2 * Vectors.localDot(change, change) / 4e-10};
        });
        assertThat(both[0]).isPositive().isCloseTo(both[1], withinPercentage(1e-4));
    }

    private String text(String name) {
        return switch (name) {
            case "heat" -> TimeCases.observed(TimeCases.HEAT, 0.6, folder);
            case "heat-fixed-walls" ->
                text("heat")
                        .replace("(1 + t)*g", "1 + t")
                        .replace("m*v) * dx", "m*v) * dx - g*v*ds(right)")
                        .replace("on = \"right\"\nvalue", "on = \"bottom\"\nvalue");
            case "creeping-cavity" ->
                TimeCases.CAVITY.replace(" + grad(u)*u", "").replace("0.05*", "0.05*exp(f[0])*");
            case "wave" -> TimeCases.observed(TimeCases.WAVE, 1, folder);
            case "sine-gordon" -> text("wave").replace("- 5*sin(5*t)*x*v", "+ (sin(3*u) + m*dt(u)^3)*v");
            case "reaction" -> TimeCases.observed(TimeCases.REACTION, 0.5, folder);
            case "release" -> TimeCases.observed(TimeCases.RELEASE, 1, folder);
            default -> TimeCases.CAVITY;
        };
    }

    private static double[][] derivatives(Posed posed) {
        return posed.ask(worker -> {
            ReducedPoint point = point(worker);
            Adjoint adjoint = point.adjoint(new double[0]);
            double[] d = direction(worker.iterate());
            return new double[][] {
                adjoint.gradient(),
                adjoint.hessian(0).times(d),
                adjoint.hessian(0).times(adjoint.gradient()),
                point.gaussNewtonHessian(new double[0], 0).times(d)
            };
        });
    }

    private static ReducedPoint point(Worker worker) {
        return (ReducedPoint) ReducedProblem.of(worker).at(worker.iterate().control(), worker.iterate());
    }

    private static double[] direction(Iterate start) {
        return new SplittableRandom(5).doubles(start.control().length, -1, 1).toArray();
    }

    private static double[] predictions(Worker worker, double step, double[] direction) {
        Iterate start = worker.iterate();
        double[] control = Vectors.plus(start.control(), step, direction);
        return worker.get(Discretisation.class)
                .quantities()
                .predictions(new Iterate(start.state(), control, start.multiplier(), new double[0], Map.of()))
                .get(0);
    }
}
