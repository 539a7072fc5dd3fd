package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.ToDoubleFunction;
import org.costate.methods.Methods;
import org.costate.model.Model;
import org.costate.optimise.pointwise.PointwiseReport;
import org.costate.problem.PointwiseConstraints;
import org.costate.team.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Constraints that hold at every point. */
class PointwiseTest {
    private static final String INTERIOR = "solver.method=interior-point";

    @ParameterizedTest
    @CsvSource({"interior-point,1,1e-6", "interior-point,3,1e-6", "newton-cg,2,1e-6", "lbfgs,1,1e-4"})
    void aStateTouchesItsLimitAtOnePoint(String method, int ranks, double accuracy) {
        Posed posed =
                Posed.text(LimitCases.PEAK, ranks, "solver.method=" + method).solved();
        assertThat(posed.objective()).isCloseTo(6, within(6 * accuracy));
        assertThat(ask(posed, PointwiseReport::multiplier)).isCloseTo(-24, withinPercentage(0.1));
        assertThat(ask(posed, PointwiseReport::violation)).isLessThan(accuracy);
    }

    @Test
    void unitsAndOffsetsChangeNothing() {
        Posed plain = Posed.text(LimitCases.PEAK, 1, INTERIOR).solved();
        for (String[] scales : new String[][] {{"1e-9", "0"}, {"1e9", "0"}, {"1", "300"}}) {
            Posed scaled = Posed.text(
                            LimitCases.PEAK,
                            1,
                            INTERIOR,
                            "parameters.unit=" + scales[0],
                            "parameters.base=" + scales[1])
                    .solved();
            assertThat(scaled.objective()).isCloseTo(6, within(1e-6));
            assertThat(scaled.steps.size()).isCloseTo(plain.steps.size(), within(3));
        }
    }

    @Test
    void aGradientIsLimitedAtQuadraturePoints() {
        assertThat(Posed.text(LimitCases.SLOPE, 2, INTERIOR).solved().objective())
                .isCloseTo(1.0 / 12, within(1e-7));
    }

    @Test
    void holdsOnlyOnItsBoundary() {
        assertThat(Posed.text(LimitCases.WALL, 3, INTERIOR).solved().output("a"))
                .isCloseTo(2, within(1e-7));
        String flux = LimitCases.WALL
                .replace("pointwise = \"u\"", "pointwise = \"dot(grad(u), n)\"")
                .replace("2 + (y - 0.5)^2", "3");
        assertThat(Posed.text(flux, 2, INTERIOR).solved().output("a")).isCloseTo(3, within(1e-7));
    }

    @Test
    void equalLimitsHoldTheValue() {
        String fixed = LimitCases.WALL.replace("upper = \"2 + (y - 0.5)^2\"", "equals = 1.5");
        assertThat(Posed.text(fixed, 1, INTERIOR).solved().output("a")).isCloseTo(1.5, within(1e-7));
    }

    @Test
    void aLimitVariesInTime() {
        assertThat(Posed.text(LimitCases.TANK, 2, INTERIOR).solved().output("last"))
                .isCloseTo(1, within(1e-7));
    }

    /** Each step has q = 1 - u at its end, so u rises as 1 - 1.1⁻ⁿ. */
    @Test
    void aStateAndAControlInTimeShareALimit() {
        String mixed = LimitCases.TANK
                .replace("pointwise = \"u\"", "pointwise = \"u + q\"")
                .replace("\"t^2\"", "1");
        assertThat(Posed.text(mixed, 1, INTERIOR).solved().output("last"))
                .isCloseTo(1 - Math.pow(1.1, -10), within(1e-7));
    }

    /** From the first mesh that resolves the edge of the active region. The one before it needs half as many steps. */
    @Test
    void stepsGrowLittleWithTheMesh() {
        int coarse = Posed.text(LimitCases.PLATE, 1, INTERIOR, "mesh.refine=2")
                .solved()
                .steps
                .size();
        assertThat(Posed.text(LimitCases.PLATE, 1, INTERIOR, "mesh.refine=3")
                        .solved()
                        .steps
                        .size())
                .isLessThan(coarse * 3 / 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"interior-point", "newton-cg"})
    void anInfeasibleOneIsNamed(String method) {
        Posed posed = Posed.text(LimitCases.PLATE, 2, "solver.method=" + method, "control.q.lower=1e6");
        Outcome outcome = posed.run(Methods.optimiser(posed.loaded.settings()));
        assertThat(outcome.reason()).isEqualTo(Outcome.Reason.INFEASIBLE);
        assertThat(outcome.message()).contains("\"limit\"", "(0.1, 0.05)");
    }

    @Test
    void fixedValuesAreOnlyChecked() {
        String ends = LimitCases.PEAK.replace("base + unit*(height - 50*(x - 0.5)^2)", "where(x > 0.99, 0.25, -1)");
        Posed steady = Posed.text(ends, 2, INTERIOR, "objective.minimize='(f - 1)^2*dx'");
        assertThat(steady.run(Methods.optimiser(steady.loaded.settings())).message())
                .contains("\"clearance\" is violated by 0.250 at (1)", "Dirichlet");
        assertThat(steady.objective()).isCloseTo(0, within(1e-12));

        Posed timed = Posed.text(LimitCases.TANK.replace("t^2", "t - 0.05"), 1, INTERIOR);
        assertThat(timed.run(Methods.optimiser(timed.loaded.settings())).message())
                .contains("by 0.05", "t = 0");
        assertThat(timed.output("last")).isCloseTo(0.95, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "pointwise = 'u*dx' | cannot hold an integral",
                "pointwise = 'v' | the test function",
                "pointwise = 'x' | depends on no state or control",
                "pointwise = 'grad(u)' | must be a scalar",
                "pointwise = 'u*n[0]' | only on a boundary",
                "on = 'left' | needs either value or pointwise"
            })
    void refusesWhatHasNoMeaning(String line, String cause) {
        assertThatThrownBy(() -> Model.of(
                        Posed.text(LimitCases.PEAK.replace("pointwise = \"u\"", line), 1)
                                .loaded
                                .definition(),
                        1))
                .hasStackTraceContaining(cause);
    }

    private static double ask(Posed posed, ToDoubleFunction<PointwiseReport> number) {
        return posed.ask(worker -> number.applyAsDouble(
                PointwiseReport.of(worker.comm(), worker.get(PointwiseConstraints.class), worker.iterate())
                        .get(0)));
    }
}
