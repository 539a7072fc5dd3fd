package org.costate.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import org.costate.gmsh.GmshReader;
import org.costate.input.InputException;
import org.costate.mesh.Box;
import org.costate.model.CaseDefinition.Scheme;
import org.costate.part.MeshSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakesTest {
    /** Two triangles, with three sides and the diagonal as boundaries. */
    private static final MeshSource SQUARE = MeshSource.of(
            GmshReader.read(new ByteArrayInputStream("""
            $MeshFormat 2.2 0 8 $EndMeshFormat
            $PhysicalNames 5
            1 1 "inlet"
            1 2 "top"
            1 4 "cut"
            2 5 "fluid"
            2 6 "solid"
            $EndPhysicalNames
            $Nodes 4  1 0 0 0  2 1 0 0  3 1 1 0  4 0 1 0 $EndNodes
            $Elements 6  1 1 1 1 4 1  2 1 1 2 3 4  3 1 1 3 1 2  4 1 1 4 1 3  5 2 1 5 1 2 3  6 2 1 6 1 3 4 $EndElements
            """.getBytes(StandardCharsets.UTF_8)), "square.msh"));

    private static CaseBuilder poisson() {
        return new CaseBuilder()
                .state("u", "v", 2, false)
                .control("f", 1, false)
                .weak("(dot(grad(u), grad(v)) - f*v)*dx");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (u*v - f)*dx              | under dx, a term with the control "f" has no test function
            (u - f)*v*dx + 1*ds(top)  | under ds(top), a term has no test function
            (u - f)*v*v*dx            | not linear in its test functions
            (u - f)*abs(v)*dx         | not linear in its test functions
            where(v > 0, u, f)*v*dx   | not linear in its test functions
            (u - f)*v                 | outside any integral
            (u - f)*v*dx + 1          | a term outside any integral
            0*dx                      | "u" has no equation: its test function "v" is not in the weak form
            f*v*dx                    | "u" is not in the weak form
            (u - 0*f)*v*dx            | the control "f" affects nothing:
            (-div(grad(u)) - f)*v*dx  | Integrate by parts
            (dt(u) - f)*v*dx          | dt needs a [time] table
            (u - t*f)*v*dx            | t needs a [time] table
            """)
    void inTheWeakForm(String weak, String reason) {
        refused(poisson().weak(weak), reason);
    }

    @Test
    void aMissingEquationIsNamedByComponent() {
        refused(poisson().state("w", "s", 1, true).weak("((u - f)*v + dot(w, w)*s[0])*dx"), "\"w[1]\" has no equation");
    }

    @Test
    void aControlMustReachMoreThanItsOwnCost() {
        refused(poisson().control("a", 0, false).minimize("u^2*dx + a^2"), "\"a\" affects nothing but its own cost");
        assertThat(poisson()
                        .control("a", 0, false)
                        .minimize("(u - a)^2*dx")
                        .model(2)
                        .controls())
                .hasSize(2);
    }

    @Test
    void inNames() {
        refused(poisson().define("u", "1"), "case.toml:5:1: \"u\" is defined twice, also at case.toml:1:1");
        refused(poisson().parameter("h", "1"), "\"h\" is built in");
        refused(poisson().define("grad", "1"), "\"grad\" is built in");
        refused(poisson().parameter("k-1", "1"), "\"k-1\" cannot be used in expressions");
        refused(poisson().define("a", "b").define("b", "2*c").define("c", "b"), "b -> c -> b");
        refused(poisson().parameter("a", "a"), "a -> a");
        refused(poisson().define("unused", "uu"), "case.toml:6:1: unknown name \"uu\"; did you mean \"u\"?");
        refused(poisson().output("o", "1").output("o", "2"), "the output \"o\" is defined twice");
        refused(poisson().dirichlet("f", "0"), "unknown state \"f\"");
        refused(poisson().dirichlet("u[0]", "0"), "a scalar has no components");
        refused(poisson().dirichlet("dot(grad(u), n)", "0"), "field must be a state, one component");
        assertThat(poisson().define("e", "u^2").output("e", "e*ds(h)").model(2).outputs())
                .hasSize(1);
    }

    @Test
    void inWhatAnExpressionMayDependOn() {
        refused(poisson().parameter("k", "2*x"), "the parameter \"k\" cannot depend on the coordinate x");
        refused(poisson().minimize("x*dx"), "the objective depends on no state or control");
        refused(poisson().minimize("v*dx"), "the objective cannot depend on the test function \"v\"");

        refused(poisson().minimize("final(u*dx)"), "final needs a [time] table");
        refused(poisson().dirichlet("u", "u"), "cannot depend on the state \"u\"");
        refused(poisson().dirichlet("u", "[0, 0]"), "is a vector of 2, but \"u\" is a scalar");
        refused(poisson().with("h", null, null, 0), "initial of \"f\" cannot depend on the cell size h");
        refused(poisson().control("a", 0, false).with("x", null, null, 0), "cannot depend on the coordinate x");
        refused(poisson().constraint("c", "1*dx", "0", null), "depends on no state or control");
    }

    @Test
    void inLimitsAndControls() {
        refused(poisson().with(null, "2", "1", 0), "lower = 2.0 above upper = 1.0");
        refused(poisson().constraint("c", "u*dx", "2", "1"), "lower = 2.0 above upper = 1.0");
        refused(poisson().with(null, null, null, 1), "coarsen = 1 needs as many refinements");
        refused(poisson().control("a", 0, true), "has no element");
    }

    @Test
    void inObservations() {
        double[] one = {0.5};

        refused(poisson().observe("u", -1, new double[2], new double[0], one), "cannot be negative");

        refused(poisson().state("w", "s", 1, true).observe("w", 1, new double[2], one, one), "such as w[0]");

        refused(
                timed(Scheme.BACKWARD_EULER).observe("u", 1, new double[4], new double[] {1, 1.5}, new double[2]),
                "sensors.csv:3: t = 1.5 is outside the time span");
    }

    @Test
    void inTime() {
        refused(timed(Scheme.CENTRAL), "the weak form has no dtt");
        refused(timed(Scheme.CRANK_NICOLSON).weak("(dtt(u) - f)*v*dx"), "needs scheme = \"central\"");
        refused(timed(Scheme.BACKWARD_EULER).weak("final((u - f)*v*dx)"), "not in the weak form");
        refused(timed(Scheme.BACKWARD_EULER).output("o", "dt(u)*dx"), "cannot depend on a time derivative");
        refused(timed(Scheme.BACKWARD_EULER).minimize("t*f*dx"), "t in a term without a state");
        refused(new CaseBuilder().state("u", "v", 1, false, null, "1").weak("u*v*dx"), "needs a [time] table");
        refusedOnMesh(timed(Scheme.BACKWARD_EULER), "lumped");
    }

    @Test
    void inGroups() {
        refusedOnMesh(
                poisson().output("o", "u*ds(top, inlt)"),
                "case.toml:6:11: unknown boundary \"inlt\"; did you mean \"inlet\"?");
        refusedOnMesh(poisson().minimize("u*dx(top)"), "\"top\" is a boundary, which takes ds");
        refusedOnMesh(poisson().dirichlet("u", "0", "fluid"), "There are: inlet, top, 3, cut");
        refusedOnMesh(poisson().control("d", 1, false, "fliud").dirichlet("u", "d"), "did you mean \"fluid\"?");
        refusedOnMesh(poisson().control("d", 1, false, "3").dirichlet("u", "d").minimize("d^2*dx"), "use ds(3)");
    }

    @Test
    void aControlMustNotBeOverruledEverywhere() {
        refusedOnMesh(poisson().dirichlet("u", "0").dirichlet("u", "f", "top"), "a fixed value wins");
        refusedOnMesh(poisson().dirichlet("u", "f", "2").dirichlet("u", "0", "top", "inlet"), "a fixed value wins");
        poisson().dirichlet("u", "0").dirichlet("u", "f", "cut").model(2).checkOn(SQUARE);
        poisson().dirichlet("u", "f").dirichlet("u", "0", "top").model(2).checkOn(SQUARE);
        MeshSource box = MeshSource.of(new Box(new double[] {1, 1}, new int[] {2, 2}, false));
        poisson().dirichlet("u", "f").dirichlet("u", "0", "left").model(2).checkOn(box);
        assertThatThrownBy(() -> poisson()
                        .dirichlet("u", "f", "1")
                        .dirichlet("u", "0", "left")
                        .model(2)
                        .checkOn(box))
                .hasMessageContaining("a fixed value wins");
    }

    @Test
    void aControlMustBeUsedWhereItLives() {
        refusedOnMesh(withSource("top", "ds(inlet)"), "is zero outside top");
        refusedOnMesh(withSource("solid", "dx(fluid)"), "is zero outside solid");
        withSource("top", "ds").model(2).checkOn(SQUARE);
        withSource("solid", "dx").model(2).checkOn(SQUARE);
        withSource("solid", "ds(top)").model(2).checkOn(SQUARE);
    }

    private static CaseBuilder withSource(String on, String measure) {
        return poisson().control("g", 1, false, on).weak("(u - f)*v*dx - g*v*" + measure);
    }

    private static CaseBuilder timed(Scheme scheme) {
        return poisson().time(1, 10, scheme, true).weak("(dt(u) - f)*v*dx");
    }

    private static void refused(CaseBuilder builder, String reason) {
        assertThatThrownBy(() -> builder.model(2))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    private static void refusedOnMesh(CaseBuilder builder, String reason) {
        Model model = builder.model(2);
        assertThatThrownBy(() -> model.checkOn(SQUARE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }
}
