package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.input.InputException;
import org.costate.model.Model;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.uncertainty.Laplace;
import org.costate.uncertainty.Posterior;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Controls in time, against optima and integrals that are known exactly. */
class ScheduleOptimaTest {
    /** With q = t, the state is 1 + t²/2 at every level. The control s is 1/2 until t = 1, and then 3/2. */
    private static final String KNOWN = """
            mesh.box = { size = [1], cells = [2] }
            time = { end = 2, steps = 4, scheme = "crank-nicolson" }
            state.u = { element = "P1", test = "v", start = 1 }
            equations.weak = "(dt(u) - q + 1e-30*(k + s))*v*dx"
            [control]
            q = { in_time = "P1", intervals = 1, initial = "t" }
            s = { in_time = "P0", intervals = 2, initial = "t" }
            k = { initial = 3 }
            """;

    @ParameterizedTest
    @CsvSource({"P0, 1", "P1, 2"})
    void theRegulatorConvergesAtSecondOrder(String basis, int ranks) {
        double[] errors = IntStream.of(10, 20)
                .mapToDouble(steps ->
                        Posed.text(ScheduleCases.REGULATOR, ranks, "control.q.in_time=" + basis, "time.steps=" + steps)
                                        .solved()
                                        .objective()
                                - Math.tanh(1) / 2)
                .toArray();
        assertThat(errors[0] / errors[1]).isCloseTo(4, within(0.1));
        assertThat(errors[1]).isCloseTo(0, within(3e-4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gauss-newton-cg", "newton-cg", "lbfgs"})
    void aBoundMayVaryInTime(String method) {
        Posed posed = Posed.text(
                        ScheduleCases.REGULATOR,
                        2,
                        "solver.method=" + method,
                        "control.q.upper=t",
                        "objective.minimize=(q - 2)^2/2",
                        "outputs.last=u*dx")
                .solved();
        assertThat(posed.objective()).isCloseTo(7.0 / 6, within(1e-12));
        assertThat(posed.output("last")).isCloseTo(1.5, within(1e-10));
    }

    /** The smoothest push from rest to rest is the parabola 6t(1 - t). On n intervals it costs 12/(1 - 1/n²). */
    @Test
    void theRateOfAControlMayBeItsCost() {
        String text = ScheduleCases.REGULATOR + """
                [[constraints]]
                name = "way"
                value = "final(u*dx)"
                equals = 2
                [[constraints]]
                name = "rest"
                value = "final(q)"
                equals = 0
                """;
        Posed posed = Posed.text(
                        text, 2, "objective.minimize=dt(q)^2", "control.q.lower=-100*t", "control.q.upper=100*t")
                .solved();
        assertThat(posed.objective()).isCloseTo(12 / (1 - 1.0 / 400), within(1e-5));
    }

    /** The state t(1 + x + y) lies in the space, and only its own boundary values give it. */
    @Test
    void aDirichletControlFindsTheValuesOfAKnownState() {
        Posed posed = Posed.text("""
                mesh.box = { size = [1, 1], cells = [3, 3] }
                time = { end = 1, steps = 6, scheme = "bdf2" }
                state.u = { element = "P1", test = "v" }
                control.g = { in_time = "P1", intervals = 3, element = "P1", on = "left" }
                define.known = "t*(1 + x + y)"
                equations.weak = "((dt(u) - dt(known))*v + dot(grad(u - known), grad(v)))*dx"
                dirichlet = [{ field = "u", on = "left", value = "g" }]
                objective.minimize = "(u - known)^2*dx"
                outputs.error = "sqrt(over_time((g - known)^2*ds(left)))"
                solver.method = "gauss-newton-cg"
                """, 3).solved();
        assertThat(posed.output("error")).isLessThan(1e-6);
    }

    /** What flows into a closed channel must flow out at once, so both ends take the mean of what each would like. */
    @ParameterizedTest
    @ValueSource(strings = {"P0", "P1"})
    void aFloatingPressureBalancesTheControlsAtAllTimes(String basis) {
        Posed posed = Posed.text("""
                mesh.box = { size = [2, 1], cells = [2, 2] }
                time = { end = 1, steps = 4, scheme = "backward-euler" }
                state.u = { element = "P2", shape = "vector", test = "v" }
                state.p = { element = "P1", test = "q" }
                control.a = { intervals = 2, shape = 2 }
                equations.weak = "(dot(dt(u), v) + inner(grad(u), grad(v)) - p*div(v) - q*div(u))*dx"
                dirichlet = [{ field = "u", value = "[where(x < 1, a[0], a[1])*y*(1 - y), 0]" }]
                objective.minimize = "(a[0] - 2*t)^2 + (a[1] - 1)^2"
                outputs.gap = "peak(abs(a[0] - a[1]))"
                solver.method = "gauss-newton-cg"
                """, 2, "control.a.in_time=" + basis).solved();
        assertThat(posed.output("gap")).isLessThan(1e-6);
        assertThat(posed.objective()).isCloseTo(basis.equals("P0") ? 1.0 / 8 + 1.0 / 12 : 1.0 / 6, within(1e-6));
    }

    /** Total variation takes weight/length from each side of a jump, and leaves it sharp. */
    @Test
    void totalVariationInTimeKeepsAJump() {
        Posed posed = Posed.text(
                        ScheduleCases.REGULATOR,
                        1,
                        "objective.minimize=(q - where(t < 0.5, 0, 1))^2/2 + 0.1*sqrt(dt(q)^2 + 1e-4)",
                        "outputs.last=q")
                .solved();
        assertThat(posed.output("last")).isCloseTo(0.8, within(0.02));
        assertThat(posed.steps).hasSizeLessThan(30);
    }

    /** One reading of the mean of a random walk on [0, 1] leaves its ends the variance 1/3, beside that of the reading. */
    @Test
    void aCostOfTheRateAloneServesAsAPrior(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("one.csv"), "x,t,value\n0.5,1,2\n");
        String text = ScheduleCases.REGULATOR + "[[observations]]\nfield = 'u'\nweight = 4\nfile = '" + file + "'\n";
        double[] variance = Posed.text(text, 1, "objective.minimize=dt(q)^2/2", "time.steps=100")
                .solved()
                .ask(worker -> ((Posterior.Gaussian)
                                Laplace.at(ReducedProblem.of(worker), worker.iterate(), 3, message -> {}))
                        .variance());
        assertThat(Arrays.stream(variance).max().orElseThrow()).isCloseTo(1.0 / 3 + 1.0 / 4, within(1e-3));
    }

    /** The data fix the mean of the flux 1e13 times better than the prior's trace does, which once left it an error of 500,000. */
    @Test
    void errorBarsBesideSuchAPriorDoNotDependOnTheEigenpairs() {
        Posed posed = Posed.example(
                        "thermocouple", 1, "solver.method=gauss-newton-cg", "time.steps=50", "control.q.intervals=50")
                .solved();
        double[] medians = IntStream.of(30, 51)
                .mapToDouble(count -> posed.ask(worker -> Arrays.stream(((Posterior.Gaussian)
                                        Laplace.at(ReducedProblem.of(worker), worker.iterate(), count, message -> {}))
                                .variance())
                        .sorted()
                        .toArray()[25]))
                .map(Math::sqrt)
                .toArray();
        assertThat(medians[0]).isCloseTo(medians[1], within(0.02 * medians[1])).isLessThan(1e4);
    }

    /** The trapezoidal rule gives the state the integral 1.1875 over the first unit of time, and 2.1875 over the second. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            q^4 + k^2                      | 15.4
            (q^4 + k^2)*dx                 | 24.4
            2*(u + q^4)*dx                 | 19.55
            over_time(2*(u + q^4)*dx)      | 19.55
            sqrt(s^2*dx + 1.5)             | 2
            (s + dt(q)^2)^2                | 8.5
            s*u*dx                         | 3.875
            s*at(u, [0.3])                 | 3.875
            over_time(s)*at(u, [0.3])      | 6.75
            (u*dx - 1)^2                   | 5.640625
            over_time((u*dx - 1)^2)        | 1.765625
            final(q*s*at(u, [0.3]) + t)    | 11
            where(t < 0.5, s, 0)           | 0.25
            """)
    void eachTermIsIntegratedOverTimeOnce(String objective, double value) {
        assertThat(Posed.text(KNOWN, 1, "objective.minimize=" + objective)
                        .simulated()
                        .objective())
                .isCloseTo(value, within(1e-12));
    }

    @Test
    void outputsIntegrateByTheSameRules() {
        Posed posed = Posed.text(
                        KNOWN,
                        2,
                        "outputs.a=over_time(2*(u + q^4)*dx)",
                        "outputs.b=over_time(s*u*dx)",
                        "outputs.c=peak(s*q) + dt(q)")
                .simulated();
        assertThat(Stream.of("a", "b", "c").mapToDouble(posed::output).toArray())
                .containsExactly(new double[] {19.55, 3.875, 4}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            control.q.intervals=3                   | the 3 intervals of "q" must divide time.steps, which is 4. Take time.steps = 6, or intervals = 2
            control.k.intervals=2                   | intervals needs in_time
            control.k.upper=t                       | upper of "k" cannot depend on the time t
            control.q.lower=x                       | lower of "q" cannot depend on the coordinate x
            objective.minimize=dt(s)^2              | jumps between its intervals
            objective.minimize=dtt(q)^2             | has no second time derivative
            equations.weak=dt(q*u)*v*dx + k*s*v*dx  | the weak form cannot depend on a time derivative of the control "q"
            objective.minimize=peak(u*dx)           | use a pointwise constraint
            objective.minimize=q*(u*dx)^2           | over_time(q*a) is of one instant
            objective.minimize=over_time(q*final(u*dx)^2) | inside over_time
            objective.minimize=q^2 + t              | has t in a term without a state
            shape.displacement=[q*x]                | which varies in time
            """)
    void whatHasNoMeaningIsRefused(String override, String message) {
        assertThatThrownBy(() -> Model.of(Posed.text(KNOWN, 1, override).loaded.definition(), 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void boundsThatCrossAreRefusedWithTheTime() {
        assertThatThrownBy(() -> Posed.text(ScheduleCases.REGULATOR, 2, "control.q.lower=t", "control.q.upper=1.48 - t")
                        .solved())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("above the upper one at t = 0.75");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.01*q^2", "0.001*(q^2 + dt(q)^2)", "0.003*(q^2 + dot(grad(q), grad(q)))"})
    void iterationsDoNotGrowWithTheIntervals(String cost) {
        int[] iterations = IntStream.of(8, 64)
                .map(intervals -> Posed.text(
                                ScheduleCases.PLATE,
                                1,
                                "control.q.intervals=" + intervals,
                                "objective.minimize=((u - t*sin(3*x - 4*t)*y)^2 + " + cost + ")*dx")
                        .solved()
                        .krylovIterations())
                .toArray();
        assertThat(iterations[1]).isLessThanOrEqualTo(iterations[0] + 3);
    }

    @Test
    void norDoTheyIfTheRateAloneHasACost() {
        int[] iterations = IntStream.of(10, 1000)
                .map(steps -> Posed.text(
                                ScheduleCases.REGULATOR,
                                1,
                                "time.steps=" + steps,
                                "objective.minimize=u^2/2*dx + 0.01*dt(q)^2")
                        .solved()
                        .krylovIterations())
                .toArray();
        assertThat(iterations[1]).isLessThanOrEqualTo(iterations[0] + 1);
    }
}
