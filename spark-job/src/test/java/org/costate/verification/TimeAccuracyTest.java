package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import org.costate.input.InputException;
import org.costate.team.Outcome;
import org.costate.time.Marching;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The schemes against exact solutions that the elements hold, so that all of the error is the scheme's. */
class TimeAccuracyTest {
    private static final String SCALAR = """
            [mesh]
            box = { size = [1], cells = [4] }
            [time]
            end = 1
            steps = 40
            scheme = "central"
            [state]
            u = { element = "P2", test = "v", start = "1 + x^2" }
            [define]
            exact = "(1 + x^2)*cos(2*t)"
            inertia = "dtt(u) + 4*exact + dt(u) + 2*(1 + x^2)*sin(2*t)"
            [equations]
            weak = "((inertia + u^3 - exact^3 + 0.2*cos(2*t))*v + 0.1*dot(grad(u), grad(v))) * dx"
            [[dirichlet]]
            field = "u"
            value = "exact"
            [outputs]
            error = "sqrt((u - exact)^2*dx)"
            """;

    private static final String STOKES = """
            [mesh]
            box = { size = [1, 1], cells = [2, 2] }
            [parameters]
            lag = 0
            [time]
            end = 1
            steps = 8
            scheme = "crank-nicolson"
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            p = { element = "P1", test = "q" }
            [define]
            exact = "[y^2, x^2]*sin(2*t)"
            force = "2*[y^2, x^2]*cos(2*t) + [-1, -2]*sin(2*t)"
            [equations]
            weak = "(dot(dt(u) - force, v) + inner(grad(u), grad(v)) - p*div(v) - q*div(u)) * dx"
            [[dirichlet]]
            field = "u"
            value = "exact"
            [outputs]
            error = "sqrt((p - (x - 0.5)*sin(2*(t - lag)))^2*dx + dot(u - exact, u - exact)*dx)"
            """;

    private static final String WAVE = """
            [mesh]
            box = { size = [1], cells = [50] }
            [time]
            end = 1
            steps = 51
            scheme = "central"
            lumped = true
            [state]
            u = { element = "P1", test = "v", start = "cos(pi*x)" }
            [equations]
            weak = "(dtt(u)*v + dot(grad(u), grad(v))) * dx"
            [outputs]
            left = "at(u, [0])"
            """;

    @ParameterizedTest
    @CsvSource({"backward-euler, 1", "crank-nicolson, 2", "central, 2"})
    void errorsFallAtTheSchemesOrder(String scheme, int order) {
        String text = scheme.equals("central") ? SCALAR : SCALAR.replace("dtt(u) + 4*exact + ", "");
        assertThat(order(steps -> Posed.text(text, 2, "time.scheme=" + scheme, "time.steps=" + steps), 40))
                .isCloseTo(order, within(0.1));
    }

    @ParameterizedTest
    @CsvSource({"backward-euler, 1, 0", "crank-nicolson, 2, 0.5"})
    void aPressureBelongsToTheTimeOfTheForm(String scheme, int order, double lag) {
        assertThat(order(
                        steps -> Posed.text(
                                STOKES,
                                2,
                                "time.scheme=" + scheme,
                                "time.steps=" + steps,
                                "parameters.lag=" + lag / steps),
                        16))
                .isCloseTo(order, within(0.15));
    }

    /** A cosine is an eigenvector of the lumped scheme, with sin(ωΔt/2) = Δt/h · sin(πh/2). */
    @Test
    void theLumpedSchemeHasItsExactDispersionAndSolvesNothing() {
        Posed posed = Posed.text(WAVE, 3, "time.end=0.7").converged(new Marching());
        double angle = 2 * Math.asin(0.7 / 51 * 50 * Math.sin(Math.PI / 100));
        assertThat(posed.output("left")).isCloseTo(Math.cos(51 * angle), within(1e-12));
        assertThat(posed.steps.get(0).krylovIterations()).isZero();
    }

    @Test
    void anObjectiveIsIntegratedByTheTrapezoidalRule() {
        String form = "objective.minimize=u^2*dx + final(3*u*dx) + 5*dx";
        Posed posed = Posed.text(
                        WAVE,
                        2,
                        form,
                        "state.u.start=0",
                        "time.scheme=crank-nicolson",
                        "time.steps=2",
                        "equations.weak=(dt(u) - 1)*v*dx")
                .converged(new Marching());
        assertThat(posed.objective()).isCloseTo(0.375 + 3 + 5, within(1e-10));
    }

    /** The limit is Δt = h with lumping, and h/√3 without. */
    @ParameterizedTest
    @CsvSource({"true, 49, 50", "true, 5, 50", "false, 85, 87"})
    void anUnstableStepIsRefusedWithOneThatWouldDo(boolean lumped, int steps, int least) {
        String lumping = "time.lumped=" + lumped;
        InputException refusal =
                assertThrows(InputException.class, () -> Posed.text(WAVE, 2, lumping, "time.steps=" + steps));
        assertThat(refusal).hasMessageContaining("stability limit");
        int advised = Integer.parseInt(refusal.getMessage().replaceAll(".*steps = ", ""));
        assertThat(advised).isBetween(least, least + least / 10);
        assertThat(Posed.text(WAVE, 2, lumping, "time.steps=" + advised)
                        .converged(new Marching())
                        .output("left"))
                .isCloseTo(-1, within(1e-3));
    }

    @Test
    void aStateThatBlowsUpEndsTheSimulationAndNamesTheStep() {
        Outcome outcome = Posed.text(
                        WAVE, 2, "state.u.start=2", "time.scheme=backward-euler", "equations.weak=(dt(u) - u^2)*v*dx")
                .run(new Marching());
        assertThat(outcome.converged()).isFalse();
        assertThat(outcome.message()).containsPattern("time step 2\\d \\(t = 0.4\\d+\\) could not be solved: \\w+");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "1.5,0.5,1;outside the mesh",
                "0.5,1.01,1;outside the time span",
                "0.5,-0.1,1;outside the time span"
            })
    void aSensorOutsideIsRefusedByItsRow(String row, String cause, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("readings.csv"), "x,t,value\n0.5,0.5,1\n" + row + "\n");
        assertThatThrownBy(() -> Posed.text(WAVE + "[[observations]]\nfield = 'u'\nfile = '" + file + "'\n", 2))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("readings.csv:3")
                .hasMessageContaining(cause);
    }

    private static double order(IntFunction<Posed> pose, int steps) {
        double coarse = pose.apply(steps).converged(new Marching()).output("error");
        return Math.log(coarse / pose.apply(2 * steps).converged(new Marching()).output("error")) / Math.log(2);
    }
}
