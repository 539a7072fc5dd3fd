package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.linalg.Vectors;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.costate.steady.Meshes;
import org.costate.steady.Ranks;
import org.costate.taylor.TaylorTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Functions of integrals, point terms, arrays of controls and nonlinear Dirichlet values. */
class FunctionalsTest {
    /** Every kind of second derivative at once. */
    private static final String MIXED = """
            [state]
            u = { element = "P2", shape = "vector", test = "v", initial = "[x, 1]"%s }

            [control]
            k = { shape = 3, initial = [0.5, 1, 1.5] }
            d = { element = "P1", on = "top", initial = "1 + x", coarsen = 1 }

            [equations]
            weak = "(%s + (1 + k[0]^2)*inner(grad(u), grad(v)))*dx + k[1]*at(u[0], [0.3, 0.4])^2*at(v[1], [0.3, 0.4])"

            [[dirichlet]]
            field = "dot(u, n)"
            on = "top"
            value = "k[2]*sin(d)"

            [[dirichlet]]
            field = "u[1]"
            on = "left"
            value = "exp(k[0]*y)"

            [objective]
            minimize = "k[1]*log(1 + dot(u, u)*ds(top)) + (u[0]*d*ds(top)) / (d^2*ds(top)) + at(u[1], [0.7, 0.6])^2*dot(k, k)%s"

            [[constraints]]
            name = "ratio"
            value = "k[0]*(u[0]*dx) / (1 + u[1]^2*dx) + k[2]^3"
            upper = 9
            """;

    @ParameterizedTest
    @CsvSource({"1, false, 1e3", "3, false, 1e3", "1, true, 1e3", "3, true, 1e-3"})
    void theirHessiansAreExact(int ranks, boolean timed, String megabytes) {
        String text = timed
                ? MIXED.formatted(", start = '[k[0]*k[1], x]'", "dot(dt(u), v)", " + final((u[0]*dx)^3)")
                        + "[time]\nend = 0.5\nsteps = 4\nscheme = 'crank-nicolson'"
                : MIXED.formatted("", "dot(u, v)", "");
        Posed posed = Posed.on(
                Meshes.bent(2, 2, false, 2), text, ranks, "mesh.refine=1", "solver.trajectory_megabytes=" + megabytes);
        TaylorTest.Report report = TaylorTest.run(posed.team);
        assertThat(report.gradient().order()).isCloseTo(2, within(0.1));
        assertThat(report.hessian().order()).isGreaterThan(2.8);
    }

    /** The least Rayleigh quotient of a string of 2 m is (π/2)². */
    @ParameterizedTest
    @ValueSource(strings = {"lnks", "newton-cg", "lbfgs"})
    void aQuotientOfIntegralsIsMinimised(String method) {
        Posed string = Posed.text("""
                [mesh]
                box = { size = [2], cells = [32] }

                [state]
                u = { element = "P2", test = "v" }

                [control]
                f = { element = "P0", initial = "1 + x" }

                [equations]
                weak = "(dot(grad(u), grad(v)) - f*v)*dx"

                [[dirichlet]]
                field = "u"
                value = 0

                [objective]
                minimize = "(f^2*dx) / (f*u*dx)"

                [[constraints]]
                name = "size"
                value = "sqrt(f^2*dx)"
                equals = 3
                """, 2, "solver.method=" + method).solved();
        assertThat(string.objective()).isCloseTo(Math.PI * Math.PI / 4, withinPercentage(0.1));
    }

    /** u' = a from 0, so that ∫ u dt = a T²/2, and the function of it comes afterwards. */
    @Test
    void inTimeEachIntegralIsTakenOverTimeFirst() {
        Posed tank = Posed.on(Ranks.box(1, 2, false), """
                [state]
                u = { element = "P1", test = "v" }

                [control]
                a = { shape = 2, initial = 1 }

                [equations]
                weak = "(dt(u) - a[0] - 0*a[1])*v*dx"

                [objective]
                minimize = "(at(u, [0.5]) - 6)^2 + (final(u*dx) - a[1])^2"

                [time]
                end = 2
                steps = 4
                scheme = "backward-euler"
                """, 2, "solver.method=newton-cg")
                .solved();
        assertThat(tank.output("a[0]")).isCloseTo(3, within(1e-8));
        assertThat(tank.output("a[1]")).isCloseTo(6, within(1e-8));
    }

    /** Loads on a string, each of which is charged its distance from a wish. The last one is held by its bound. */
    @Test
    void anArrayOfAThousandPointLoadsIsFound() {
        int count = 1000;
        String loads = IntStream.range(0, count)
                .mapToObj(i -> " - load[" + i + "]*at(v, [" + (i + 1) + "/" + count + "])")
                .collect(Collectors.joining());
        String upper = "inf, ".repeat(count - 1) + "0.5";
        Posed string = Posed.on(Ranks.box(1, count, false), """
                [state]
                u = { element = "P1", test = "v" }

                [control]
                load = { shape = %d, upper = [%s] }

                [equations]
                weak = "dot(grad(u), grad(v))*dx%s"

                [[dirichlet]]
                field = "u"
                on = "left"
                value = 0

                [objective]
                minimize = "dot(load, load)/2 - at(u, [1])"
                """.formatted(count, upper, loads), 2)
                .solved();
        assertThat(string.output("load[249]")).isCloseTo(0.25, within(1e-7));
        assertThat(string.output("load[998]")).isCloseTo(0.999, within(1e-7));
        assertThat(string.output("load[999]")).isCloseTo(0.5, within(1e-7));
    }

    /** Denoising a step by total variation lowers it by the weight over each side's width. */
    @ParameterizedTest
    @CsvSource({"lnks, P0, 'sqrt(jump(m)^2 + 1e-6)*dS'", "newton-cg, P1, 'sqrt(dot(grad(m), grad(m)) + 1e-3)*dx'"})
    void totalVariationHasItsPrimalDualHessianInASteadyCase(String method, String element, String variation) {
        Posed step = Posed.on(
                        Ranks.box(1, 32, true),
                        """
                [state]
                u = { element = "%s", test = "v" }

                [control]
                m = { element = "%s" }

                [equations]
                weak = "(u - m)*v*dx"

                [objective]
                minimize = "(u - where(x < 0.5, 1, 0))^2/2*dx + 0.05*%s"

                [outputs]
                high = "at(m, [0.2])"
                """.formatted(element, element, variation),
                        2,
                        "solver.method=" + method)
                .solved();
        assertThat(step.output("high")).isCloseTo(0.9, within(0.02));
        double[] curvatures = step.ask(worker -> {
            Iterate optimum = worker.iterate();
            double[] m = optimum.control();
            Linearisation at = worker.problem().at(optimum.state(), m);
            return Stream.of(at, at.after(List.of(m, m, m)), at.after(List.of(Vectors.scaled(-1, m))))
                    .map(point ->
                            point.hessian(optimum.multiplier(), new double[0]).controlControl())
                    .mapToDouble(matrix -> Vectors.dot(worker.comm(), m, matrix.times(m)))
                    .toArray();
        });
        assertThat(curvatures[1]).isCloseTo(curvatures[0], withinPercentage(1e-4));
        // Newton's has next to none along a steep gradient.
        assertThat(curvatures[2]).isGreaterThan(10 * curvatures[0]);
    }
}
