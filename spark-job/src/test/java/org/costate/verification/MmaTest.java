package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.methods.Methods;
import org.costate.optimise.continuation.Continuation;
import org.costate.optimise.continuation.Leg;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.StepRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The method of moving asymptotes against exact optima, and each of its safeguards in action. */
class MmaTest {
    /**
     * A bar under a uniform load, whose force is 1 - x. The stiffest has a section in proportion to that force, and with the
     * volume V its compliance is 1 / (4 V). That is exact on any mesh.
     */
    private static final String BAR = """
            [mesh]
            box = { size = [1], cells = [10] }
            [parameters]
            stiffness = 1
            area = 1
            [state]
            u = { element = "P1", test = "v" }
            [control]
            a = { element = "P0", initial = "0.8*area", lower = "0.01*area", upper = "2*area" }
            [equations]
            weak = "(stiffness*a/area*dot(grad(u), grad(v)) - v)*dx"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = 0
            [objective]
            minimize = "u*dx"
            [outputs]
            volume = "a/area*dx"
            [[constraints]]
            name = "limit"
            """;

    private static final String HALF = BAR + "value = 'a*dx'\nupper = '0.5*area'\n";

    /** A plate that conducts from left to right. A uniform grey is stationary, and stripes conduct four times as well. */
    private static final String PLATE = """
            [mesh]
            box = { size = [1, 1], cells = [1, 8], cell = "tensor" }
            [parameters]
            p = 3
            [state]
            u = { element = "P1", test = "v" }
            [control]
            a = { element = "P0", initial = 0.5, lower = 0, upper = 1 }
            [equations]
            weak = "(1e-6 + a^p)*dot(grad(u), grad(v))*dx"
            [[dirichlet]]
            field = "u"
            on = ["left", "right"]
            value = "x"
            [objective]
            minimize = "-a^p*dot(grad(u), grad(u))*dx"
            [[constraints]]
            name = "material"
            value = "a*dx"
            upper = 0.5
            """;

    private static final Method MMA = Methods.optimiser(Settings.DEFAULT.with(Settings.METHOD, "mma"));

    private static Posed posed(String toml, int ranks, String... overrides) {
        return Posed.text(
                toml,
                ranks,
                Stream.concat(Stream.of("solver.method=mma"), Arrays.stream(overrides))
                        .toArray(String[]::new));
    }

    private static double error(StepRecord step) {
        return Math.max(Math.max(step.stateResidual(), step.adjointResidual()), step.controlResidual());
    }

    @ParameterizedTest
    @CsvSource({
        "'value = \"a*dx\";upper = 0.5', 1, 1",
        "'value = \"-a*dx\";lower = -0.5', -1, 3",
        "'value = \"a*dx\";equals = 0.5', 1, 2",
        "'value = \"-a*dx\";equals = -0.5', -1, 1",
        "'value = \"a*dx\";lower = 0.499;upper = 0.5', 1, 3"
    })
    void everyKindOfLimitGivesTheStiffestBarAndItsMultiplier(String limit, int sign, int ranks) {
        Posed bar = posed(BAR + limit.replace(';', '\n'), ranks, "solver.tolerance=1e-7")
                .solved();
        assertThat(bar.objective()).isCloseTo(0.5, within(1e-7));
        double multiplier = bar.ask(worker -> worker.iterate().constraintMultipliers()[0]);
        assertThat(multiplier).isCloseTo(sign, within(1e-5));
        assertThat(bar.steps.stream().filter(step -> error(step) <= 1e-7)).hasSize(1);
    }

    @Test
    void theLightestBarOfAGivenComplianceIsTheSame() {
        Posed bar = posed(BAR + "value = 'u*dx'\nupper = 0.5", 2, "objective.minimize=a*dx", "control.a.initial=0.05")
                .solved();
        assertThat(bar.objective()).isCloseTo(0.5, within(1e-4));
    }

    @Test
    void unitsChangeNoStep() {
        Posed plain = posed(HALF, 1).solved();
        Posed steel = posed(HALF, 1, "parameters.stiffness=2e11", "parameters.area=1e-6")
                .solved();
        assertThat(steel.steps).hasSameSizeAs(plain.steps);
        assertThat(2e11 * steel.objective()).isCloseTo(plain.objective(), within(1e-9));
        assertThat(plain.objective()).isCloseTo(0.5, within(1e-5));
    }

    /** The cantilever of five segments in Svanberg's paper, whose optimum follows from Lagrange's conditions. */
    @Test
    void scalarControlsReachTheOptimumOfTheSteppedCantilever() {
        Posed beam = posed(
                        BAR + "value = '61/k[0]^3 + 37/k[1]^3 + 19/k[2]^3 + 7/k[3]^3 + 1/k[4]^3'\nupper = 1",
                        2,
                        "control={k={shape=5, initial=5, lower=1, upper=10}}",
                        "outputs={}",
                        "equations.weak=(dot(grad(u), grad(v)) - k[0]*v)*dx",
                        "objective.minimize=0.0624*(k[0] + k[1] + k[2] + k[3] + k[4])")
                .solved();
        double roots =
                DoubleStream.of(61, 37, 19, 7, 1).map(c -> Math.pow(c, 0.25)).sum();
        assertThat(beam.objective()).isCloseTo(0.0624 * Math.pow(roots, 4.0 / 3), withinPercentage(1e-3));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itAgreesWithNewtonsMethodWhereTheOptimumIsBetweenTheBounds(boolean timed) {
        String toml = HALF + (timed ? "[time]\nend = 1\nsteps = 3\nscheme = 'backward-euler'\n" : "");
        String weak = "equations.weak=(" + (timed ? "dt(u)*v + " : "") + "dot(grad(u), grad(v)) - a*v)*dx";
        String misfit = "objective.minimize=((u - 0.1*x)^2 + 0.01*a^2)*dx";
        Posed found = posed(toml, 2, weak, misfit).solved();
        Posed newton =
                Posed.text(toml, 1, weak, misfit, "solver.method=newton-cg").solved();
        assertThat(found.objective()).isCloseTo(newton.objective(), withinPercentage(1e-2));
        assertThat(found.safeguards()).contains("backtrack");
    }

    @Test
    void aToleranceBelowRoundingEndsAtTheOptimum() {
        Posed bar = posed(HALF, 1, "solver.tolerance=1e-20").solved();
        assertThat(bar.objective()).isCloseTo(0.5, within(1e-12));
        assertThat(bar.safeguards()).contains("rounding");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aUniformGreyIsLeftForStripes(int ranks) {
        Posed plate = posed(PLATE, ranks).solved();
        assertThat(plate.safeguards()).contains("saddle");
        assertThat(plate.objective()).isCloseTo(-0.5, within(1e-3));
    }

    @Test
    void anEmptyDesignIsNoOptimum() {
        Posed plate = posed(PLATE, 1, "control.a.initial=0").solved();
        assertThat(plate.safeguards()).contains("perturbed-start");
        assertThat(plate.objective()).isCloseTo(-0.5, within(1e-3));
    }

    @Test
    void aTrialWithoutAValueIsShortened() {
        Posed bar =
                posed(HALF, 1, "objective.minimize=(a - 0.01*log(a - 0.3))*dx").solved();
        assertThat(bar.safeguards()).contains("unsolvable-trial");
        assertThat(bar.output("volume")).isCloseTo(0.31, within(1e-4));
    }

    @Test
    void aLimitThatCannotBeMetIsNamedSoon() {
        Posed bar = posed(HALF, 2, "control.a.lower=0.6");
        assertThat(bar.run(MMA)).isEqualTo(Outcome.INFEASIBLE);
        assertThat(bar.steps).hasSizeLessThan(20);
    }

    @Test
    void aControlWithoutABoundIsRefusedByName() {
        Outcome outcome =
                posed(HALF, 2, "control.a={element='P0', initial=1, lower=0.1}").run(MMA);
        assertThat(outcome.converged()).isFalse();
        assertThat(outcome.message()).contains("control a", "upper");
    }

    @Test
    void aRunThatIsStoppedGoesOnAsIfItWereNot() {
        Posed whole = posed(HALF, 2).solved();
        Posed parts = posed(HALF, 2);
        for (int most : new int[] {0, 1, 4, 9}) {
            assertThat(MMA.solve(parts.team, Settings.DEFAULT.with(Settings.MAX_ITERATIONS, most), parts)
                            .reason())
                    .isEqualTo(Outcome.Reason.ITERATION_LIMIT);
        }
        assertThat(parts.solved().steps).hasSameSizeAs(whole.steps);
        for (int k = 0; k < whole.steps.size(); k++) {
            assertThat(parts.steps.get(k).objective())
                    .isCloseTo(whole.steps.get(k).objective(), within(1e-8));
        }
    }

    @Test
    void aContinuationLeavesAnEasierProblemThatRunsOutOfSteps() {
        Posed bar = posed(HALF, 1, "parameters.stiffness=3", "solver.max_iterations=2");
        var stiffness = bar.loaded.definition().parameters().get(0).name();
        Method path = new Continuation(
                MMA,
                List.of(new Leg(3, 0), new Leg(2, 0), new Leg(1, 0)),
                leg -> bar.pose(bar.loaded.definition().withParameter(stiffness, leg.value())));
        assertThat(bar.run(path).reason()).isEqualTo(Outcome.Reason.ITERATION_LIMIT);
        assertThat(bar.steps).hasSize(9);
        assertThat(bar.safeguards()).doesNotContain("continuation-halved");
        assertThat(path.solve(bar.team, Settings.DEFAULT, bar)).isEqualTo(Outcome.CONVERGED);
        assertThat(bar.objective()).isCloseTo(0.5, within(1e-5));
    }
}
