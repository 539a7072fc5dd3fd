package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

/** Time steps that Newton's method, the watchdog and pseudo-time cannot take. */
class HardStepsTest {
    /** The mixture ignites within the step, so no solution lies near the start. T + 1500 Y stays 2100 K. */
    @Test
    void aStepPassesAnIgnition() {
        Posed reactor = Posed.text("""
                        mesh.box = { size = [0.1], cells = [2] }
                        time = { end = 20, steps = 1, scheme = "backward-euler", lumped = true }
                        state.T = { element = "P1", test = "v", start = 600 }
                        state.Y = { element = "P1", test = "w", start = 1 }
                        define.r = "1e8*Y*exp(-15000/T)"
                        equations.weak = "((dt(T) - 1500*r)*v + (dt(Y) + r)*w)*dx"
                        outputs = { kelvin = "at(T, [0.05])", fuel = "at(Y, [0.05])" }
                        """, 1).simulated();
        double kelvin = reactor.output("kelvin");
        assertThat(kelvin + 1500 * reactor.output("fuel")).isCloseTo(2100, within(1e-6));
        assertThat(reactor.output("fuel"))
                .isLessThan(1e-6)
                .isCloseTo(1 / (1 + 20 * 1e8 * Math.exp(-15000 / kelvin)), withinPercentage(1e-4));
        assertThat(reactor.safeguards()).contains("relaxation");
    }

    /**
     * The step is u = Δt (u⁴ u')' from u = 0, whose solution is (1 - x/L)^(1/2) with L² = 3Δt/4. Its front crosses 180
     * cells, where the Jacobian lets it cross one.
     */
    @Test
    void aFrontCrossesManyCellsInOneStep() {
        Posed soil = Posed.text("""
                        mesh.box = { size = [1], cells = [300] }
                        time = { end = 0.5, steps = 1, scheme = "backward-euler", lumped = true }
                        state.u = { element = "P1", test = "v" }
                        equations.weak = "(dt(u)*v + u^4*dot(grad(u), grad(v)))*dx"
                        dirichlet = [{ field = "u", on = "left", value = 1 }]
                        outputs.water = "u*dx"
                        """, 1).simulated();
        assertThat(soil.output("water")).isCloseTo(2 * Math.sqrt(0.375) / 3, withinPercentage(0.5));
        assertThat(soil.safeguards()).contains("relaxation");
    }
}
