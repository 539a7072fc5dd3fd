package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.costate.methods.Methods;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The form tells the multilevel method that a field is elastic, and that a compressible solid's pressure is a multiplier. */
class ElasticityTest {
    /** A strip of 1 m by 2 cm under its own weight, in plane strain. */
    private static final String CANTILEVER = """
            [mesh]
            box = { size = [1, 0.02], cells = [200, 4], cell = "simplex" }
            [parameters]
            mu = 8e10
            lam = %s
            w = 7.7e4
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            %s
            [equations]
            weak = "(2*mu*inner(sym(grad(u)), grad(v)) + %s + w*v[1]) * dx"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = "[0, 0]"
            [solver]
            state_preconditioner = "multilevel"
            [outputs]
            tip = "-u[1]/0.02*ds(right)"
            """;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSlenderBeamBendsAsEulerSaysInFewIterations(boolean mixed) {
        double lambda = mixed ? 8e14 : 1.2e11;
        String toml = mixed
                ? CANTILEVER.formatted(
                        lambda, "p = { element = \"P1\", test = \"q\" }", "p*div(v) + q*(div(u) - p/lam)")
                : CANTILEVER.formatted(lambda, "", "lam*div(u)*div(v)");
        Posed posed = Posed.text(toml, 3, "mesh.refine=1").converged(Methods.simulator());
        double modulus = 4 * 8e10 * (lambda + 8e10) / (lambda + 2 * 8e10);
        assertThat(posed.output("tip")).isCloseTo(1.5 * 7.7e4 / (modulus * 0.02 * 0.02), withinPercentage(1));
        assertThat(posed.krylovIterations()).isLessThan(40);
    }
}
