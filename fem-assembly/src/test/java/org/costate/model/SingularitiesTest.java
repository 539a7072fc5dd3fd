package org.costate.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SingularitiesTest {
    private static final String STOKES = "(inner(grad(u), grad(v)) - p*div(v) - q*div(u))*dx";
    private static final String ELASTICITY = "(exp(x)*inner(sym(grad(u)), grad(v)) + div(u)*div(v) - v[1])*dx";

    @Test
    void anEqualOrderPairNeedsStabilisation() {
        assertThat(flow(1, STOKES)).singleElement().asString().contains("\"p\" is a multiplier");
        assertThat(flow(2, STOKES)).isEmpty();
        assertThat(flow(1, STOKES + " - h^2*dot(grad(p), grad(q))*dx")).isEmpty();
    }

    @Test
    void theMixedBiharmonicPairIsStable() {
        CaseBuilder plate = new CaseBuilder()
                .state("w", "a", 1, false)
                .state("m", "b", 1, false)
                .weak("(dot(grad(m), grad(a)) - a + dot(grad(w), grad(b)) - m*b)*dx");
        assertThat(plate.model(2).warnings()).isEmpty();
    }

    @Test
    void aBodyMustBeHeld() {
        assertThat(body(ELASTICITY).model(2).warnings())
                .singleElement()
                .asString()
                .contains("rigid body");
        assertThat(body(ELASTICITY).model(3).warnings()).hasSize(1);
        assertThat(body(ELASTICITY).dirichlet("u", "0", "left").model(2).warnings())
                .isEmpty();
        assertThat(body(ELASTICITY + " + dot(u, v)*ds(left)").model(2).warnings())
                .isEmpty();
        assertThat(body("inner(grad(u), grad(v))*dx").model(2).warnings()).isEmpty();
    }

    @Test
    void aCoefficientMustNotStartAtZero() {
        assertThat(conduction().model(2).warnings()).singleElement().asString().contains("needs an initial value");
        assertThat(conduction().with("1", null, null, 0).model(2).warnings()).isEmpty();
        assertThat(conduction().with(null, "0.1", null, 0).model(2).warnings()).isEmpty();
    }

    @Test
    void theQuadratureMustSeeTheWholeGradient() {
        assertThat(conduction().with("1", null, null, 0).quadrature(1).model(2).warnings())
                .singleElement()
                .asString()
                .contains("at least 2");
        assertThat(conduction().with("1", null, null, 0).quadrature(2).model(2).warnings())
                .isEmpty();
    }

    private static CaseBuilder conduction() {
        return new CaseBuilder()
                .state("u", "v", 2, false)
                .control("k", 1, false)
                .weak("(k*dot(grad(u), grad(v)) - v)*dx");
    }

    private static List<String> flow(int degree, String weak) {
        return new CaseBuilder()
                .state("u", "v", degree, true)
                .state("p", "q", 1, false)
                .weak(weak)
                .model(2)
                .warnings();
    }

    private static CaseBuilder body(String weak) {
        return new CaseBuilder().state("u", "v", 1, true).weak(weak);
    }
}
