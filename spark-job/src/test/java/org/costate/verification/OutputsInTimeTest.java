package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.costate.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code over_time} and {@code peak} in outputs, against calculus. */
class OutputsInTimeTest {
    /** Here u = 2x sin(t), and p = 5 + t has no start. */
    private static final String SWING = """
            mesh.box = { size = [1], cells = [3] }
            time = { end = 3.141592653589793, steps = 200, scheme = "bdf2" }
            state.u = { element = "P1", test = "v" }
            state.p = { element = "P0", test = "q" }
            control.a = { initial = 2 }
            equations.weak = "((dt(u) - a*x*cos(t))*v + (p - 5 - t)*q)*dx"
            [outputs]
            area = "over_time(u*dx)"
            rms = "sqrt(over_time((u*dx)^2)/pi)"
            moment = "over_time(t*a*at(u, [0.5]))"
            highest = "peak(at(u, [1]))"
            lowest = "-peak(-p*dx)"
            variance = "over_time((u*dx - over_time(u*dx)/pi)^2)"
            lead = "peak(u*dx - final(p*dx))"
            span = "over_time(1) + t"
            """;

    @Test
    void theyHaveTheirExactValuesWithoutATape() {
        Posed swing = Posed.text(SWING, 3, "solver.trajectory_megabytes=1e-9").simulated();
        assertThat(swing.output("area")).isCloseTo(2, within(1e-3));
        assertThat(swing.output("rms")).isCloseTo(Math.sqrt(0.5), within(1e-3));
        assertThat(swing.output("moment")).isCloseTo(2 * Math.PI, within(3e-3));
        assertThat(swing.output("highest")).isCloseTo(2, within(1e-3));
        assertThat(swing.output("lowest")).isCloseTo(5 + Math.PI / 200, within(1e-10));
        assertThat(swing.output("variance")).isCloseTo(Math.PI / 2 - 4 / Math.PI, within(1e-3));
        assertThat(swing.output("lead")).isCloseTo(-4 - Math.PI, within(1e-3));
        assertThat(swing.output("span")).isCloseTo(2 * Math.PI, within(1e-12));
    }

    @Test
    void aPointStaysWhereItIsInAMovedDomain() {
        Posed stretched = Posed.text(SWING, 2, "control.s={initial=0.5}", "shape.displacement='[s*x]'");
        assertThat(stretched.simulated().output("highest")).isCloseTo(2, within(1e-3));
        assertThat(stretched.output("area")).isCloseTo(2 * 1.5 * 1.5, within(3e-3));
    }

    @Test
    void aCaseKeepsItsOwnPeak() {
        String toml = SWING.substring(0, SWING.indexOf("area")) + "twice = '2*peak'\n[define]\npeak = 'p*dx'\n";
        assertThat(Posed.text(toml, 1, "time.steps=1").simulated().output("twice"))
                .isCloseTo(10 + 2 * Math.PI, within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({
        "outputs.area=over_time(u), one number for each instant",
        "outputs.area=over_time(u*dx)*u*dx, cannot stand inside an integral",
        "objective.minimize=peak(u*dx), peak",
        "equations.weak=(dt(u)*v + p*q)*dx + peak(u*dx), cannot stand in the weak form"
    })
    void aMisuseIsRefused(String override, String reason) {
        assertThatThrownBy(() -> Posed.text(SWING, 1, override))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }
}
