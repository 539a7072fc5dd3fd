package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.input.InputException;
import org.costate.model.Model;
import org.costate.taylor.TaylorTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The order, the derivatives and the conservation of each time scheme. */
class SchemesTest {
    private static final String STRING = """
            [mesh]
            box = { size = [1], cells = [8] }
            [time]
            end = 1
            steps = 200
            scheme = "central"
            lumped = true
            [state]
            u = { element = "P1", test = "v", start = "sin(pi*x)" }
            [equations]
            weak = "(dtt(u)*v + dot(grad(u), grad(v)) + 0.1*dot(grad(dt(u)), grad(v)))*dx"
            [[dirichlet]]
            field = "u"
            value = 0
            [outputs]
            middle = "at(u, [0.5])"
            """;

    @ParameterizedTest
    @CsvSource({
        "backward-euler, true, 1",
        "crank-nicolson, true, 2",
        "bdf2, false, 2",
        "bdf2, true, 2",
        "newmark, false, 2",
        "newmark, true, 2",
        "central, false, 2",
        "central, true, 2"
    })
    void everyStateShowsTheOrderOfItsScheme(String scheme, boolean conservative, int order) {
        Posed coarse = posed(scheme, 1, "time.conservative=" + conservative, "time.steps=32");
        Posed fine = posed(scheme, 1, "time.conservative=" + conservative, "time.steps=64");
        coarse.simulated();
        fine.simulated();
        for (String error : hasDtt(scheme) ? List.of("error", "error_q", "error_p") : List.of("error")) {
            assertThat(Math.log(coarse.output(error) / fine.output(error)) / Math.log(2))
                    .as(error)
                    .isCloseTo(order, within(0.15));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bdf2", "newmark"})
    void remaindersFallAtSecondAndThirdOrder(String scheme) {
        assertTaylorOrders(posed(scheme, 1, "time.steps=4", "time.conservative=true"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"backward-euler", "crank-nicolson", "bdf2"})
    void aConservativeSlabStoresTheHeatThatItIsGiven(String scheme) {
        Posed slab = Posed.text(SchemeCases.MELTING, 1, "time.scheme=" + scheme).simulated();
        assertThat(slab.output("stored")).isCloseTo(1.2e6, withinPercentage(1e-5));
    }

    @Test
    void aLumpedSlabStoresItAtItsNodesAndNeverCools() {
        String[] overrides = IntStream.rangeClosed(0, 11)
                .mapToObj(k -> k == 11 ? "time.lumped=true" : "outputs.T" + k + "='at(T, [" + 0.002 * k + "])'")
                .toArray(String[]::new);
        Posed slab = Posed.text(SchemeCases.MELTING, 1, overrides).simulated();
        double stored = 0;
        for (int k = 0; k <= 10; k++) {
            double kelvin = slab.output("T" + k);
            assertThat(kelvin).isGreaterThan(295);
            stored += (k % 10 == 0 ? 0.001 : 0.002)
                    * (1.6e6 * (kelvin - 295) + 0.8e8 * (1 + Math.tanh((kelvin - 300) / 0.5)));
        }
        assertThat(stored).isCloseTo(1.2e6, withinPercentage(1e-4));
    }

    @Test
    void theChainRuleGetsAWarningAndSoDoesAKeyThatChangesNothing() {
        assertThat(warnings(SchemeCases.MELTING)).isEmpty();
        assertThat(warnings(SchemeCases.MELTING, "time.conservative=false"))
                .singleElement()
                .asString()
                .contains("conservative = true");
        assertThat(warnings(SchemeCases.MELTING.replace("dt(H)", "H*dt(T)")))
                .singleElement()
                .asString()
                .contains("changes nothing");
        assertThat(warnings(STRING)).isEmpty();
    }

    /** A sine is an eigenvector of the lumped rod, with λ = (2/h sin(πh/2))², and obeys a'' + 0.1 λ a' + λ a = 0. */
    @ParameterizedTest
    @ValueSource(strings = {"central", "newmark"})
    void lumpingKeepsADampingThatHoldsGradients(String scheme) {
        double lambda = Math.pow(16 * Math.sin(Math.PI / 16), 2);
        double decay = 0.05 * lambda;
        double omega = Math.sqrt(lambda - decay * decay);
        assertThat(Posed.text(STRING, 1, "time.scheme=" + scheme).simulated().output("middle"))
                .isCloseTo(Math.exp(-decay) * (Math.cos(omega) + decay / omega * Math.sin(omega)), within(1e-4));
    }

    /** Uniform motion under quadratic drag, w' = -w², so u = log(1 + t). */
    @Test
    void lumpingKeepsADragThatIsNonlinearInTheRate() {
        Posed drifting = Posed.text(
                STRING.replaceAll("(?s)\\[\\[dirichlet.*value = 0", ""),
                1,
                "state.u.start=0",
                "state.u.start_rate=1",
                "equations.weak='(dtt(u) + dt(u)^2)*v*dx + dot(grad(u), grad(v))*dx'");
        assertThat(drifting.simulated().output("middle")).isCloseTo(Math.log(2), within(1e-4));
    }

    @Test
    void whatASchemeCannotServeIsRefused() {
        refused(SchemeCases.MELTING, "start_rate is for a state with dtt", "state.T.start_rate=1");
        refused(SchemeCases.MELTING, "has no dtt", "time.scheme=newmark");
        refused(SchemeCases.MIXED, "\"central\" or \"newmark\"", "time.scheme=bdf2");
        refused(
                STRING,
                "use \"newmark\"",
                "state.p={element='P0', test='q'}",
                "equations.weak='(dtt(u)*v + p*grad(v)[0] + q*grad(u)[0])*dx'");
        refused(STRING, "write dtt", "time.conservative=true", "equations.weak='dt(dt(u^3))*v*dx'");
    }

    private static void refused(String toml, String reason, String... overrides) {
        assertThatThrownBy(() -> Posed.text(toml, 1, overrides))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    private static List<String> warnings(String toml, String... overrides) {
        return Model.of(Posed.text(toml, 1, overrides).loaded.definition(), 1).warnings();
    }

    static void assertTaylorOrders(Posed posed) {
        TaylorTest.Report report = TaylorTest.run(posed.team);
        assertThat(report.gradient().order()).isCloseTo(2, within(0.1));
        assertThat(report.hessian().order()).isGreaterThan(2.7);
    }

    static Posed posed(String scheme, int ranks, String... overrides) {
        String toml = hasDtt(scheme) ? SchemeCases.MIXED : SchemeCases.FIRST_ORDER;
        return Posed.text(toml.replaceFirst("scheme = .*", "scheme = '" + scheme + "'"), ranks, overrides);
    }

    private static boolean hasDtt(String scheme) {
        return scheme.equals("central") || scheme.equals("newmark");
    }
}
