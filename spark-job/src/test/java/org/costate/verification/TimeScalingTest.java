package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.costate.optimise.reduced.ReducedProblem;
import org.costate.time.Marching;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Time steps are solved whatever the units and the sizes of the rows, and by a stronger preconditioner where one is needed. */
class TimeScalingTest {
    /**
     * A current heats a wire whose resistance grows with its temperature. With insulated ends T is uniform, and
     * (1 + (T - 293)/250) dT/dt = 100 has T - 293 = 250 (√(1 + 0.8 t) - 1), which the midpoint rule meets exactly. The
     * equations are multiplied by a and b, and the unknown potential is s times the volts.
     */
    private static final String WIRE = """
            [mesh]
            box = { size = [0.01, 0.001], cells = [20, 4] }
            [parameters]
            a = 1
            b = 1
            s = 1
            [time]
            end = 1
            steps = 5
            scheme = "crank-nicolson"
            [state]
            T = { element = "P1", test = "v", start = 293 }
            V = { element = "P2", test = "w" }
            [define]
            sigma = "4e6/(1 + (T - 293)/250)"
            [equations]
            weak = '''
              a*(4e6*dt(T)*v + 20*dot(grad(T), grad(v)) - sigma*dot(grad(V), grad(V))/s^2*v) * dx
              + b*sigma*dot(grad(V), grad(w))/s * dx
            '''
            [[dirichlet]]
            field = "V"
            on = ["left", "right"]
            value = "10*x*s"
            [outputs]
            rise = "final((T - 293)*dx)/1e-5"
            """;

    /** u = 1 + t + x²/2, with a penalty at one end. */
    private static final String PENALTY = """
            [mesh]
            box = { size = [1, 1], cells = [24, 24] }
            [parameters]
            big = 1
            c = 0
            [time]
            end = 1
            steps = 4
            scheme = "backward-euler"
            [state]
            u = { element = "P2", test = "v", start = "1 + x^2/2" }
            [define]
            exact = "1 + t + x^2/2"
            [equations]
            weak = '''
              (dt(u)*v + dot(grad(u), grad(v)) + c*(u^3 - exact^3)*v) * dx + big*(u - 1 - t)*v*ds(left) - v*ds(right)
            '''
            [outputs]
            error = "(u - exact)^2*dx"
            """;

    /** Nearly incompressible rubber that creeps under its weight. */
    private static final String CREEP = """
            [mesh]
            box = { size = [0.4, 0.1], cells = [40, 10] }
            [time]
            end = 1
            steps = 3
            scheme = "backward-euler"
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            [equations]
            weak = "(1e3*dot(dt(u), v) + 2e6*inner(sym(grad(u)), grad(v)) + 1e10*div(u)*div(v) + 1e4*v[1]) * dx"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = "[0, 0]"
            [outputs]
            sag = "final(u[1]*dx)"
            """;

    @ParameterizedTest
    @CsvSource({"1e9, 1, 1", "1e-9, 1, 1", "1, -1e9, 1", "1, 1e-9, 1", "1, 1, 1e9", "1, 1, 1e-9"})
    void unitsChangeNeitherTheAnswerNorTheWork(String a, String b, String s) {
        Posed plain = march(WIRE);
        Posed scaled = march(WIRE, "parameters.a=" + a, "parameters.b=" + b, "parameters.s=" + s);
        assertThat(scaled.output("rise")).isCloseTo(250 * (Math.sqrt(1.8) - 1), withinPercentage(1e-8));
        assertThat((double) work(scaled)).isCloseTo(work(plain), withinPercentage(20));
    }

    @ParameterizedTest
    @CsvSource({"1e10, 0", "1e30, 0", "1e10, 1", "1e30, 1"})
    void penaltyRowsHideNoOthers(String big, String c) {
        assertThat(march(PENALTY, "parameters.big=" + big, "parameters.c=" + c).output("error"))
                .isLessThan(1e-20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "1"})
    void aStateThatIsSteadyToRoundingStaysSo(String c) {
        String steady = PENALTY.replace("1 + t + x^2/2", "1 + x^2/2")
                .replace("u - 1 - t", "u - 1")
                .replace("dt(u)*v", "(dt(u) + 1)*v");
        assertThat(march(steady, "parameters.c=" + c).output("error")).isLessThan(1e-24);
    }

    @Test
    void aFailingPreconditionerIsReplacedAndTheHistorySaysSo() {
        Posed automatic = march(CREEP);
        assertThat(automatic.safeguards()).contains("direct");
        assertThat(work(automatic)).isLessThan(100);
        assertThat(automatic.output("sag"))
                .isCloseTo(march(CREEP, "solver.state_preconditioner=direct").output("sag"), withinPercentage(1e-4));
    }

    @Test
    void aMatrixThatManyStepsShareGetsItsLu() {
        Posed few = march(PENALTY);
        Posed many = march(PENALTY, "time.steps=400");
        assertThat(few.safeguards()).doesNotContain("direct");
        assertThat(many.safeguards()).contains("direct");
        assertThat(work(many)).isEqualTo(400);
        assertThat(many.output("error")).isLessThan(1e-20);
    }

    @Test
    void theLuIsMadeAgainForNearbyControls() {
        String controlled = PENALTY.replace("dot(grad(u)", "exp(k)*dot(grad(u)")
                + "[control]\nk = {}\n[objective]\nminimize = 'u^2*dx'\n";
        int applications = Posed.text(controlled, 2, "time.steps=40").ask(worker -> {
            ReducedProblem problem = ReducedProblem.of(worker);
            double[] control = worker.iterate().control();
            problem.at(control, worker.iterate());
            problem.at(Arrays.stream(control).map(k -> k + 0.02).toArray(), worker.iterate());
            return problem.innerIterations();
        });
        assertThat(applications).isBetween(80, 82);
    }

    /** The capacity has a narrow peak, over which whole Newton steps jump to and fro. T stays uniform. */
    @Test
    void aStepIntoALatentHeatIsSolved() {
        String melting = """
                [mesh]
                box = { size = [0.05], cells = [4] }
                [time]
                end = 100
                steps = 1
                scheme = "backward-euler"
                [state]
                T = { element = "P1", test = "v", start = 295 }
                [equations]
                weak = "((1.6e6 + 8e7*(1 - tanh(T - 300)^2))*dt(T)*v + 0.2*dot(grad(T), grad(v)) - 9e4*v) * dx"
                [outputs]
                mean = "T*dx/0.05"
                """;
        double mean = march(melting).output("mean");
        assertThat((1.6e6 + 8e7 / Math.pow(Math.cosh(mean - 300), 2)) * (mean - 295))
                .isCloseTo(9e6, withinPercentage(1e-7));
    }

    private static Posed march(String toml, String... overrides) {
        return Posed.text(toml, 2, overrides).converged(new Marching());
    }

    private static int work(Posed posed) {
        return posed.steps.get(0).krylovIterations();
    }
}
