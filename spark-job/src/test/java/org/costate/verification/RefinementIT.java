package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.costate.part.MeshSource;
import org.costate.steady.Meshes;
import org.costate.steady.Ranks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The multilevel preconditioner keeps the work of a solve flat under refinement, whatever the spaces and conditions. */
class RefinementIT {
    private static final String FLOW = """
            u = { element = "P2", shape = "vector", test = "v"%s }
            p = { element = "P1", test = "q"%<s }

            [define]
            stokes = "2*inner(sym(grad(u)), grad(v)) - p*div(v) - q*div(u)"
            """;

    static Stream<Arguments> cases() {
        MeshSource bend = Meshes.mapped(2, 6, false, 2, p ->
                new double[] {(1 + p[0]) * Math.cos(p[1]), (1 + p[0]) * Math.sin(p[1]), 0});
        return Stream.of(
                Arguments.of("slip", bend, "[state]\n" + FLOW.formatted("") + """
                        [equations]
                        weak = "stokes*dx"

                        [[dirichlet]]
                        field = "dot(u, n)"
                        on = ["left", "right"]
                        value = 0

                        [[dirichlet]]
                        field = "u"
                        on = "bottom"
                        value = "[0, 1]"
                        """),
                Arguments.of("periodic", Ranks.box(2, 6, false), "[state]\n" + FLOW.formatted("") + """
                        [equations]
                        weak = "(stokes - dot([1, sin(2*pi*x)], v))*dx"

                        [[dirichlet]]
                        field = "u"
                        value = 0

                        [[periodic]]
                        from = "left"
                        to = "right"
                        """),
                Arguments.of(
                        "a fluid beside a solid",
                        Meshes.squares(0),
                        "[state]\nT = { element = 'P2', test = 'w' }\n" + FLOW.formatted(", on = 'west'") + """
                        [equations]
                        weak = "(stokes + dot(u, grad(T))*w)*dx(west) + where(inside(east), 80, 1)*dot(grad(T), grad(w))*dx - w*dx(east)"

                        [[dirichlet]]
                        field = "u"
                        value = "[20*x*(1 - x)*y^4*where(y > 0.999, 1, 0), 0]"

                        [[dirichlet]]
                        field = "T"
                        on = "rim"
                        where = "x <= 0"
                        value = 0
                        """),
                Arguments.of("interior penalty", Ranks.box(2, 4, false), """
                        [state]
                        u = { element = "DG1", test = "v" }

                        [define]
                        facets = "20/h*jump(u)*jump(v) - dot(avg(grad(u))*jump(v) + avg(grad(v))*jump(u), n)"

                        [equations]
                        weak = "(dot(grad(u), grad(v)) - v)*dx + facets*dS + u*v*ds"
                        """),
                Arguments.of("a P0 control", Ranks.box(2, 5, false), """
                        [state]
                        u = { element = "P2", test = "v" }

                        [control]
                        f = { element = "P0" }

                        [equations]
                        weak = "(dot(grad(u), grad(v)) - f*v)*dx + u*v*ds"

                        [objective]
                        minimize = "((u - x*y)^2 + 1e-4*f^2)*dx"
                        """));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void sixteenTimesTheUnknownsTakeAboutTheSameCycles(String name, MeshSource mesh, String text) {
        int coarse = cycles(mesh, text, 2);
        assertThat(cycles(mesh, text, 4)).as(name).isLessThanOrEqualTo((int) (1.6 * coarse));
    }

    private static int cycles(MeshSource mesh, String text, int refine) {
        Posed posed = Posed.on(mesh, text, 2, "mesh.refine=" + refine, "solver.state_preconditioner=multilevel");
        Posed solved = text.contains("[control]") ? posed.solved() : posed.simulated();
        return solved.steps.stream()
                .mapToInt(step -> step.krylovIterations() + step.innerIterations())
                .sum();
    }
}
