package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.assembly.Discretisation;
import org.costate.casefile.CaseTexts;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.taylor.TaylorTest;
import org.costate.uncertainty.Laplace;
import org.costate.uncertainty.Posterior;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sensors that read expressions, with error bars and robust losses. */
class ObservationsTest {
    private static final String TIME = "[time]\nend = 1\nsteps = 3\nscheme = 'crank-nicolson'\n";

    /** Readings of one number, of which the last is an outlier. */
    private static final double[] VALUES = {299.9, 300.05, 300.15, 300.1, 299.7, 310};

    private static final double[] SIGMAS = {0.1, 0.2, 0.1, 0.3, 0.1, 0.1};

    @TempDir
    Path directory;

    @Test
    void sensorsReadDerivativesCoordinatesAndControls() {
        Path file = CaseTexts.write(directory.resolve("s.csv"), "x,y,value\n0.3,0.4,0\n1,0.85,0");
        Posed posed = Posed.text("""
                        [mesh]
                        box = { size = [1, 1], cells = [3, 2] }
                        [state]
                        u = { element = "P2", shape = "vector", test = "v" }
                        [control]
                        gain = { initial = 2 }
                        [equations]
                        weak = "dot(u - [x*y, x^2], v)*dx"
                        [[observations]]
                        field = "gain*sym(grad(u))[0, 1] + y*div(grad(u[1]))"
                        file = '%s'
                        """.formatted(file), 3).simulated();
        double[] predictions = posed.ask(worker -> worker.get(Discretisation.class)
                .quantities()
                .predictions(worker.iterate())
                .get(0));
        assertThat(predictions).containsExactly(new double[] {0.9 + 0.8, 3 + 1.7}, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({"student, false, false", "huber, false, true", "student, true, false", "squared, true, true"})
    void derivativesAreExact(String loss, boolean timed, boolean moving) {
        Path file = CaseTexts.write(
                directory.resolve("s.csv"),
                "x,y,t,value,sd\n0.3,0.4,0.2,0.1,1\n0.1,0.1,1,2,0.3\n0.12,0.11,0.5,-3,0.5\n0.9,0.2,0,1,2");
        Posed posed = Posed.text(
                """
                [mesh]
                box = { size = [1, 1], cells = [3, 4] }
                [state]
                u = { element = "P1", test = "v" }
                [control]
                k = { element = "P1", initial = "1 + x" }
                offset = { initial = 0.5 }
                wall = { initial = 0.7 }
                [equations]
                weak = "((%s - k)*v + dot(grad(u), grad(v)))*dx"
                [[dirichlet]]
                field = "u"
                on = "left"
                value = "wall^2 + y"
                [[observations]]
                field = "k*grad(u)[0] + sin(u*offset)"
                file = '%s'
                sigma = "sd"
                loss = "%s"
                """.formatted(timed ? "dt(u)" : "u", file, loss)
                        + (timed ? TIME : "")
                        + (moving ? "[shape]\nmoving = 'top'" : ""),
                2);
        TaylorTest.Report report = TaylorTest.run(posed.team);
        assertThat(report.gradient().order()).isCloseTo(2, within(0.1));
        assertThat(report.hessian().order()).isCloseTo(3, within(0.3));
    }

    /** The first guess is 3,000 standard deviations away, where neither robust loss has any curvature to go by. */
    @ParameterizedTest
    @CsvSource({"squared, false", "huber, false", "student, false", "huber, true", "student, true"})
    void theOptimumAndItsVarianceAreThoseOfTheLoss(String loss, boolean timed) {
        DoubleUnaryOperator rho = switch (loss) {
            case "huber" -> r -> Math.abs(r) < 1.345 ? r * r / 2 : 1.345 * Math.abs(r) - 1.345 * 1.345 / 2;
            case "student" -> r -> 2.5 * Math.log(1 + r * r / 4);
            default -> r -> r * r / 2;
        };
        DoubleUnaryOperator cost = level -> IntStream.range(0, VALUES.length)
                .mapToDouble(i -> rho.applyAsDouble((level - VALUES[i]) / SIGMAS[i]))
                .sum();
        double least = IntStream.range(0, 60_000)
                .mapToDouble(i -> cost.applyAsDouble(299 + i * 1e-4))
                .min()
                .orElseThrow();
        Posed posed = Posed.text(
                        level(timed) + "loss = '" + loss + "'\nsigma = 'error'\n" + (timed ? TIME : ""),
                        2,
                        timed ? "solver.method=gauss-newton-cg" : "solver.method=lnks")
                .solved();
        double found = posed.output("a");
        assertThat(posed.objective()).isCloseTo(least, within(1e-6)).isCloseTo(cost.applyAsDouble(found), within(1e-6));
        double curvature =
                (cost.applyAsDouble(found + 1e-3) - 2 * cost.applyAsDouble(found) + cost.applyAsDouble(found - 1e-3))
                        / 1e-6;
        double variance = posed.ask(worker -> worker.comm()
                .sum(Arrays.stream(((Posterior.Gaussian)
                                        Laplace.at(ReducedProblem.of(worker), worker.iterate(), 1, t -> {}))
                                .variance())
                        .sum()));
        assertThat(variance * curvature).isCloseTo(1, within(1e-3));
    }

    @Test
    void anUnusedErrorBarIsNotedAndABadOneRefused() {
        assertThat(Posed.text(level(false), 1).loaded.notes())
                .anyMatch(note -> note.contains("error bar") && note.contains("sigma = \"Error\""));
        assertThatThrownBy(() -> Posed.text(level(false) + "sigma = 'x'", 1))
                .hasMessageContaining("s.csv:2: x is 0.0, but a standard deviation must be above 0");
        assertThatThrownBy(() -> Posed.text(level(true) + TIME, 1, "observations[0].field=dt(u)"))
                .hasMessageContaining("sensors cannot read a time derivative of the state \"u\"");
    }

    /** A state that is its control everywhere, or reaches it at the end. */
    private String level(boolean timed) {
        Path file = CaseTexts.write(
                directory.resolve("s.csv"),
                IntStream.range(0, VALUES.length)
                        .mapToObj(i -> i / 5.0 + ",1," + VALUES[i] + "," + SIGMAS[i])
                        .collect(Collectors.joining("\n", "x,t,value,Error (K)\n", "")));
        return """
                [mesh]
                box = { size = [1], cells = [4] }
                [state]
                u = { element = "P1", test = "v" }
                [control]
                a = {}
                [equations]
                weak = "(%s - a)*v*dx"
                [[observations]]
                field = "u"
                file = '%s'
                """.formatted(timed ? "dt(u)" : "u", file);
    }
}
