package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.costate.taylor.TaylorTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The derivatives by controls in time, against Taylor remainders. */
class ScheduleDerivativesIT {
    /** Room for about five states of these cases. */
    private static final String CRAMPED = "solver.trajectory_megabytes=0.0008";

    @ParameterizedTest
    @CsvSource({"backward-euler, 1", "crank-nicolson, 3", "bdf2, 2", "central, 2", "newmark, 1"})
    void everySchemeHasExactDerivativesByEveryKindOfControl(String scheme, int ranks) {
        String text = scheme.equals("central") || scheme.equals("newmark") ? ScheduleCases.WAVE : ScheduleCases.HEAT;
        assertOrders(Posed.text(text, ranks, "time.scheme=" + scheme));
        assertOrders(Posed.text(text, 1, "time.scheme=" + scheme, CRAMPED));
    }

    @ParameterizedTest
    @CsvSource({"crank-nicolson, dt", "central, dtt"})
    void soHaveConstantMatricesAndLumpedOnes(String scheme, String rate) {
        String text = rate.equals("dtt") ? ScheduleCases.WAVE : ScheduleCases.HEAT;
        String linear = "equations.weak=(" + rate
                + "(u)*v + 0.1*exp(m)*dot(grad(u), grad(v)) - (q^2*m + t*k[0]*x + f + w[1] + sin(x*b))*v)*dx";
        assertOrders(Posed.text(text, 2, "time.scheme=" + scheme, linear));
        assertOrders(Posed.text(text, 1, "time.scheme=" + scheme, "time.lumped=true", "state.u.element=P1"));
    }

    @Test
    void soHaveNonlinearEquationsAndCoarsenedControls() {
        assertOrders(Posed.text(
                ScheduleCases.HEAT.replace("- q^2*m*v", "+ q*u^3*v"),
                2,
                "mesh.refine=1",
                "control.f.coarsen=1",
                "state.u.element=P1"));
    }

    @Test
    void soHasAFreeBoundaryBesideAControlInTime() {
        assertOrders(Posed.text(
                ScheduleCases.PLATE,
                2,
                "shape.moving=top",
                "solver.method=",
                "time.steps=4",
                "control.q.initial=1 + t*x"));
    }

    private static void assertOrders(Posed posed) {
        TaylorTest.Report report = TaylorTest.run(posed.team);
        assertThat(report.gradient().order()).isCloseTo(2, within(0.1));
        assertThat(report.hessian().order()).isGreaterThan(2.7);
    }
}
