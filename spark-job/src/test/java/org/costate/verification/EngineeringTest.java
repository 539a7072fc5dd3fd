package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.costate.methods.Methods;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each case's output {@code ratio} is its answer over the exact one. */
class EngineeringTest {
    private static Posed simulated(String toml, String... overrides) {
        return Posed.text(toml, 2, overrides).converged(Methods.simulator());
    }

    @Test
    void aDerivativeThatIsSingularOnlyAtTheFirstGuessIsLeftBehind() {
        for (String toml : List.of(EngineeringCases.ICE, EngineeringCases.HALF_ORDER, EngineeringCases.RADIATOR)) {
            Posed posed = simulated(toml);
            assertThat(posed.output("ratio")).isCloseTo(1, within(1e-5));
            assertThat(posed.safeguards()).contains("perturbed-start");
        }
    }

    @Test
    void aHugeDerivativeAtTheFirstGuessIsNotTakenForConvergence() {
        String weak = "equations.weak=((2*A*(dot(grad(u), grad(u)) + 1e-60))^(-1/3)*dot(grad(u), grad(v)) - tau*v)*dx";
        assertThat(simulated(EngineeringCases.ICE, weak).output("ratio")).isCloseTo(1, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "1e-60"})
    void aRootAtAFirstGuessThatIsNotZeroIsNotTakenForRounding(String constant) {
        Posed posed = simulated(
                EngineeringCases.HALF_ORDER,
                "state.c.initial=1",
                "equations.weak=(1e-9*dot(grad(c), grad(v)) + (2e-3*sqrt(max(c - 1, 0) + " + constant
                        + ") - 1e-4)*v)*dx",
                "outputs.ratio=(c - 1)*dx/1e-4/(1e-4/2e-3)^2");
        assertThat(posed.output("ratio")).isCloseTo(1, within(1e-5));
    }

    @Test
    void aFieldThatIsZeroConverges() {
        assertThat(simulated(EngineeringCases.TANK).output("ratio")).isCloseTo(1, within(1e-7));
    }

    @Test
    void aStripBendsFarThoughItsResidualRisesOnTheWay() {
        Posed posed = simulated(EngineeringCases.STRIP);
        assertThat(posed.output("ratio")).isCloseTo(1, within(2e-3));
        assertThat(posed.safeguards()).contains("watchdog");
    }

    @Test
    void aFirstGuessThatJumpsAtTheBoundaryDoesNotMisleadAnotherField() {
        Posed posed = simulated(EngineeringCases.WIRE, "control.U.initial=0.1");
        assertThat(posed.output("ratio")).isCloseTo(1, within(1e-5));
        assertThat(posed.steps).hasSizeLessThan(10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lnks", "newton-cg", "lbfgs"})
    void aCoupledDesignMeetsItsLimit(String method) {
        Posed posed = Posed.text(EngineeringCases.WIRE, 1, "solver.method=" + method, "outputs.mean=T*dx/1e-3")
                .solved();
        assertThat(posed.output("mean")).isCloseTo(400, within(1e-3));
        assertThat(posed.output("ratio")).isCloseTo(1, within(1e-5));
    }
}
