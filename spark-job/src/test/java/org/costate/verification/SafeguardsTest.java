package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.costate.methods.Methods;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The safeguards of the optimisers, each where it is needed. Those of the equations are in {@link EngineeringTest}. */
class SafeguardsTest {
    @Test
    void gaussNewtonStandsInWhereNewtonsStepIsRefused() {
        Posed posed = Posed.text(Cases.DIFFUSER, 1, "solver.method=lnks").solved();
        assertThat(posed.safeguards()).contains("gauss-newton");
    }

    /** The optimum is the one that newton-cg finds. */
    @Test
    void dampedStepsLeadThroughStrongConvection() {
        Posed posed = Posed.example("channel-control", 1, "parameters.Re=80").solved();
        assertThat(posed.safeguards()).contains("damped").doesNotContain("newton-cg");
        assertThat(posed.objective()).isBetween(1.223373, 1.223374);
    }

    @Test
    void theMeritFunctionMayRiseWhereTheResidualHalves() {
        Posed posed = Posed.example("radiation", 1).solved();
        assertThat(posed.safeguards()).contains("non-monotone").doesNotContain("newton-cg");
    }

    @Test
    void aQuasiNewtonStepIsBentToFollowTheEquations() {
        Posed posed = Posed.text(Cases.CHANNEL, 1, "solver.method=qn-rsqp").solved();
        assertThat(posed.safeguards())
                .contains("second-order-correction", "backtrack")
                .doesNotContain("lbfgs");
    }

    @Test
    void onlyTheMultipliersChangeWhileTheBoundsHoldEveryControl() {
        Posed posed = Posed.text(
                Cases.POISSON + "[[constraints]]\nname = \"heat\"\nvalue = \"f*dx\"\nlower = 2\n",
                1,
                "control.f={lower=0.1, upper=0.4}",
                "solver.method=newton-cg");
        assertThat(posed.run(Methods.optimiser(posed.loaded.settings()))).isEqualTo(Outcome.INFEASIBLE);
        assertThat(posed.safeguards()).contains("multipliers");
    }

    /** One step of Gauss-Newton would put the coefficient on its lower bound, beyond the valley of the optimum. */
    @ParameterizedTest
    @ValueSource(strings = {"gauss-newton-cg", "lbfgs"})
    void aFirstStepDoesNotLeapOntoABound(String method) {
        Posed posed = Posed.text(
                Cases.POISSON,
                1,
                "solver.method=" + method,
                "control.f={initial=1, lower=1e-6}",
                "equations.weak=(f*dot(grad(u), grad(v)) + (u - 1)*v)*dx",
                "dirichlet[0].on=[\"left\", \"right\"]",
                "objective.minimize=(u - 1 + (exp(5*x - 2.5) + exp(2.5 - 5*x))/(exp(2.5) + exp(-2.5)))^2*dx",
                "solver.max_iterations=1");
        posed.run(Methods.optimiser(posed.loaded.settings()));
        assertThat(posed.output("f")).isGreaterThan(0.01);
        Methods.optimiser(posed.loaded.settings())
                .solve(posed.team, posed.loaded.settings().with(Settings.MAX_ITERATIONS, 100), posed);
        assertThat(posed.output("f")).isCloseTo(1.0 / 25, withinPercentage(0.1));
    }

    @Test
    void gaussNewtonGoesOverToNewtonWhereTheResidualStaysLarge() {
        Posed posed = Posed.text(Cases.CHANNEL, 1, "parameters.Re=100", "solver.method=gauss-newton-cg")
                .solved();
        assertThat(posed.safeguards()).contains("newton");
        assertThat(posed.steps).hasSizeLessThan(15);
        assertThat(posed.objective())
                .isCloseTo(
                        Posed.text(Cases.CHANNEL, 1, "parameters.Re=100")
                                .solved()
                                .objective(),
                        withinPercentage(1e-6));
    }

    @Test
    void aTrustRegionFollowsNegativeCurvatureAndLimitsSteps() {
        Posed posed = Posed.text(Cases.DIFFUSER, 1, "solver.method=newton-cg").solved();
        assertThat(posed.safeguards()).contains("negative-curvature", "trust-region", "backtrack");
        assertThat(posed.output("volume")).isCloseTo(0.5, withinPercentage(1e-6));
    }

    /** All that a method knows is stored, so a run that is stopped after every step is the run that was not. */
    @ParameterizedTest
    @ValueSource(strings = {"lnks", "qn-rsqp", "newton-cg", "lbfgs"})
    void aRunThatIsResumedAfterEveryStepTakesTheSameSteps(String method) {
        String toml = Cases.POISSON + "[[constraints]]\nname = \"mean\"\nvalue = \"u*dx\"\nupper = 0.004\n";
        String[] overrides = {
            "solver.method=" + method,
            "solver.state_preconditioner=direct",
            "control.f={element=\"P1\"" + (method.equals("qn-rsqp") ? "}" : ", lower=0, upper=0.3}")
        };
        Posed whole = Posed.text(toml, 1, overrides).solved();
        Posed parts = Posed.text(toml, 1, overrides);
        Settings settings = parts.loaded.settings();
        int compared = Math.min(5, whole.steps.size() - 1);
        for (int most = 0; most <= compared; most++) {
            Methods.optimiser(settings).solve(parts.team, settings.with(Settings.MAX_ITERATIONS, most), parts);
            assertThat(parts.objective()).isCloseTo(whole.steps.get(most).objective(), withinPercentage(0.01));
        }
        assertThat(parts.solved().objective()).isCloseTo(whole.objective(), withinPercentage(1e-4));
    }
}
