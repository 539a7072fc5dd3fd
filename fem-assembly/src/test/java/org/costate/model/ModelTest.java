package org.costate.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Integral.Timing;
import org.costate.form.Sample;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.form.Slot.Kind;
import org.junit.jupiter.api.Test;

class ModelTest {
    private static CaseBuilder flow() {
        return new CaseBuilder()
                .parameter("nu", "1/Re")
                .parameter("Re", "4")
                .state("u", "v", 2, true, "2", null)
                .state("p", "q", 1, false)
                .control("d", 2, true, "wall")
                .weak("(nu*inner(grad(u), grad(v)) + dot(grad(u)*u, v) - p*div(v) - q*div(u))*dx")
                .dirichlet("u", "d", "wall")
                .minimize("nu/2*inner(grad(u), grad(u))*dx + dot(d, d)/2*ds(wall)");
    }

    @Test
    void theJacobianOfFlowHasOnlyItsNonzeroBlocks() {
        Model model = flow().model(3);
        Scalar integrand = model.equations().integrals().get(0).integrand();
        List<SecondPartial> jacobian = integrand.hessian(s -> s.is(Kind.TEST), s -> s.is(Kind.STATE));
        // Viscosity 9, two convective terms of 9, gradient 3 and divergence 3.
        assertThat(jacobian)
                .hasSize(33)
                .noneMatch(entry -> entry.row().index() == 1 && entry.column().index() == 1);
        assertThat(jacobian)
                .filteredOn(entry -> entry.value().equals(Scalar.of(0.25)))
                .hasSize(9);
        assertThat(degree(model, integrand)).isEqualTo(5);
        assertThat(degree(model, model.objective().integrals().get(0).integrand()))
                .isEqualTo(2);
    }

    @Test
    void onlyPolynomialsHaveADegree() {
        Model model = flow().output("a", "exp(h)*x*p*dx")
                .output("b", "abs(p)*dx")
                .output("c", "1/p*dx")
                .model(2);
        assertThat(model.outputs())
                .extracting(output ->
                        degree(model, output.formula().integrals().get(0).integrand()))
                .containsExactly(2, Scalar.NOT_POLYNOMIAL, Scalar.NOT_POLYNOMIAL);
    }

    @Test
    void theLagrangianWeighsTheObjectiveAndEachConstraint() {
        Model model = new CaseBuilder()
                .state("u", "v", 1, false)
                .control("a", 0, false)
                .weak("(u - a)*v*dx")
                .minimize("u^2*dx + a^2")
                .constraint("mean", "u*dx - a", "-Infinity", "2*pi")
                .model(1);
        Form lagrangian = model.lagrangian();
        assertThat(lagrangian.integrals()).hasSize(1);
        assertThat(lagrangian.integrals().get(0).integrand().value(ModelTest::prime))
                .isEqualTo((2 - 3) * 5 + 4 + 11 * 2);
        assertThat(lagrangian.term().value(ModelTest::prime)).isEqualTo(7 + 9 + 11 * (11 - 3));
        assertThat(model.constraints().get(0).lower()).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(model.constraints().get(0).upper()).isEqualTo(2 * Math.PI);
    }

    @Test
    void dirichletTablesKnowTheirPartAndTheirControls() {
        Model model = flow().control("a", 0, false)
                .dirichlet("u", "[1 + a*y, 0]")
                .dirichlet("u", "0")
                .dirichlet("u[1]", "a^2")
                .dirichlet("dot(n, u)", "0")
                .model(2);
        assertThat(model.dirichlet())
                .extracting(Model.Dirichlet::isControlled)
                .containsExactly(true, true, false, true, false);
        assertThat(model.dirichlet().subList(2, 5))
                .extracting(Model.Dirichlet::part)
                .containsExactly(
                        Model.Dirichlet.Part.WHOLE, Model.Dirichlet.Part.COMPONENT, Model.Dirichlet.Part.NORMAL);
        assertThat(model.dirichlet().get(3).component()).isEqualTo(1);
    }

    @Test
    void oneNumberServesEveryComponentAndMissingBoundsAreInfinite() {
        Model model = flow().with(null, "-1", null, 0).model(2);
        assertThat(model.states().get(0).initial()).containsExactly(Scalar.of(2), Scalar.of(2));
        assertThat(model.controls().get(0).lower()).containsExactly(Scalar.of(-1), Scalar.of(-1));
        assertThat(model.controls().get(0).upper()).containsOnly(Scalar.of(Double.POSITIVE_INFINITY));
    }

    @Test
    void sensorsReadAComponent() {
        Model model = flow().observe("u[1]", 3, new double[2], new double[0], new double[1])
                .model(2);
        assertThat(model.observations().get(0))
                .extracting("predicted", "weight")
                .containsExactly(Scalar.of(model.states().get(0).field().slot(1)), 3.0);
    }

    @Test
    void onlyIntegralsOfStatesAreIntegratedOverTime() {
        Model model = heat().minimize("m^2*dx + (u - t)^2*dx + 2*final(u*dx)").model(1);
        assertThat(model.objective().integrals())
                .extracting(Integral::timing)
                .containsExactly(Timing.ONCE, Timing.THROUGHOUT, Timing.FINAL);
        assertThat(model.equations().integrals()).extracting(Integral::timing).containsExactly(Timing.ONCE);
        assertThat(model.states().get(0).start())
                .containsExactly(Scalar.of(model.controls().get(0).field().slot(0)));
        assertThat(model.timeOrder(0)).isEqualTo(1);
    }

    @Test
    void aParameterChangesThoseThatFollowFromIt() {
        Model model = Model.of(flow().output("o", "nu").build().withParameter(Sample.source("Re"), -1e-7), 2);
        assertThat(model.outputs().get(0).formula().result().constant()).isEqualTo(-1e7);
    }

    @Test
    void aCoarserLevelHasFewerTimeSteps() {
        CaseDefinition coarse =
                heat().refine(2).with(null, null, null, 1).build().withRefinement(0);
        assertThat(coarse.mesh().refine()).isZero();
        assertThat(coarse.time()).extracting("steps").isEqualTo(10);
        assertThat(coarse.controls().get(0).coarsen()).isZero();
    }

    private static CaseBuilder heat() {
        return new CaseBuilder()
                .time(3, 40, CaseDefinition.Scheme.CRANK_NICOLSON, false)
                .state("u", "v", 1, false, null, "m")
                .control("m", 1, false)
                .weak("dt(u)*v*dx + dot(grad(u), grad(v))*dx - t*v*dx");
    }

    private static double prime(Slot slot) {
        return switch (slot.kind()) {
            case STATE -> 2;
            case CONTROL -> 3;
            case TEST -> 5;
            default -> slot.index() == 0 ? 7 : 11;
        };
    }

    private static int degree(Model model, Scalar integrand) {
        return integrand.degree(slot -> slot.is(Kind.POSITION)
                ? 1
                : Math.max(0, model.field(slot).element().degree() - slot.spaceOrder()));
    }
}
