package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.costate.methods.Methods;
import org.costate.team.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bounds and integral constraints in the full-space methods. */
class LimitsTest {
    private static final String[] BOUNDS = {"control.f.element=P1", "control.f.lower=0.1", "control.f.upper=0.4 + 0.2*x"
    };

    @ParameterizedTest
    @ValueSource(strings = {"lnks", "n-rsqp"})
    void theBarrierAndAProjectionMethodAgreeOnBounds(String method) {
        Posed projected = Posed.text(Cases.POISSON, 1, with(BOUNDS, "solver.method=newton-cg"))
                .solved();
        Posed interior = Posed.text(Cases.POISSON, 3, with(BOUNDS, "solver.method=" + method))
                .solved();
        assertThat(interior.objective()).isCloseTo(projected.objective(), withinPercentage(1e-5));
        assertThat(interior.objective())
                .isGreaterThan(1.02 * Posed.text(Cases.POISSON, 1).solved().objective());
    }

    @Test
    void equalBoundsHoldAControl() {
        Posed posed = Posed.text(
                        Cases.POISSON,
                        2,
                        "control.f.lower=where(x < 0.3, 0.25, -9)",
                        "control.f.upper=where(x < 0.3, 0.25, 9)",
                        "outputs.held=at(f, [0.1, 0.5])")
                .solved();
        assertThat(posed.output("held")).isCloseTo(0.25, within(1e-14));
    }

    @ParameterizedTest
    @CsvSource({
        "lnks, upper, 0.05",
        "lnks, lower, 0.5",
        "lnks, equals, 0.1",
        "n-rsqp, upper, 0.05",
        "qn-rsqp, upper, 0.05"
    })
    void anActiveConstraintHoldsAndItsMultiplierIsTheOptimumsDerivative(String method, String side, double limit) {
        Posed posed = constrained(method, side, limit);
        assertThat(posed.output("suction")).isCloseTo(limit, within(1e-8));
        double step = 1e-3;
        double difference = (constrained("lnks", side, limit + step).objective()
                        - constrained("lnks", side, limit - step).objective())
                / (2 * step);
        double multiplier = posed.ask(worker -> -worker.iterate().constraintMultipliers()[0]);
        assertThat(multiplier).isCloseTo(difference, withinPercentage(0.01));
    }

    @Test
    void anInactiveConstraintChangesNothing() {
        Posed posed = constrained("lnks", "upper", 5);
        assertThat(posed.objective())
                .isCloseTo(Posed.text(Cases.CHANNEL, 1).solved().objective(), withinPercentage(1e-5));
        assertThat((double) posed.ask(worker -> worker.iterate().constraintMultipliers()[0]))
                .isCloseTo(0, within(1e-7));
    }

    @Test
    void aNonlinearConstraintOnTheControlIsHeld() {
        Posed posed = Posed.text(
                        Cases.POISSON + "[[constraints]]\nname = \"effort\"\nvalue = \"f^2*dx\"\nupper = 0.02\n",
                        2,
                        "outputs.effort=f^2*dx")
                .solved();
        assertThat(posed.output("effort")).isCloseTo(0.02, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"lower", "equals"})
    void aConstraintBeyondTheBoundsIsCalledInfeasible(String side) {
        Posed posed = Posed.text(
                Cases.POISSON + "[[constraints]]\nname = \"heat\"\nvalue = \"f*dx\"\n" + side + " = 2\n", 2, BOUNDS);
        assertThat(posed.run(Methods.optimiser(posed.loaded.settings()))).isEqualTo(Outcome.INFEASIBLE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"u*dx", "(u - f^2)*dx"})
    void anObjectiveWithoutAMinimumIsCalledUnbounded(String objective) {
        Posed posed = Posed.text(Cases.POISSON, 2, "objective.minimize=" + objective, "mesh.box.cells=[3, 3]");
        assertThat(posed.run(Methods.optimiser(posed.loaded.settings()))).isEqualTo(Outcome.UNBOUNDED);
    }

    private static Posed constrained(String method, String side, double limit) {
        String table =
                "[[constraints]]\nname = \"suction\"\nvalue = \"dot(u, n)*ds(bottom)\"\n" + side + " = " + limit + "\n";
        return Posed.text(Cases.CHANNEL + table, 2, "solver.method=" + method).solved();
    }

    private static String[] with(String[] overrides, String more) {
        String[] all = Arrays.copyOf(overrides, overrides.length + 1);
        all[overrides.length] = more;
        return all;
    }
}
