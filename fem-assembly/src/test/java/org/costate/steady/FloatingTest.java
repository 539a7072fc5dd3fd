package org.costate.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import org.costate.model.CaseBuilder;
import org.costate.part.MeshSource;
import org.costate.problem.Constraint;
import org.costate.problem.Iterate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FloatingTest {
    private static final MeshSource SQUARE = Ranks.box(2, 4, false);

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void severalStatesFloatAndEachGetsZeroMean(int ranks) {
        CaseBuilder source = new CaseBuilder()
                .state("u", "v", 2, true)
                .state("p", "q", 1, false, "4", null)
                .state("T", "w", 2, false)
                .weak("(inner(grad(u), grad(v)) - p*div(v) - q*div(u) + dot(grad(T), grad(w)))*dx - n[1]*w*ds")
                .dirichlet("u", "[y*(1 - y), 0]")
                .output("error", "((p - 1 + 2*x)^2 + (T - y + 0.5)^2)*dx");
        Ranks.run(ranks, SQUARE, source, discretisation -> {
            Iterate solved = Ranks.simulate(discretisation);
            assertThat(discretisation.quantities().outputs(solved).get("error")).isCloseTo(0, within(1e-16));
            assertThat(discretisation.stateCount()).isEqualTo(2 * 49 + 25 + 81);
            assertThat(discretisation.quantities().warnings(solved)).isEmpty();
        });
    }

    @Test
    void dataThatDoNotBalanceAreReported() {
        Ranks.run(
                2,
                SQUARE,
                neumann("-2*v*dx"),
                discretisation -> assertThat(discretisation.quantities().faults(Ranks.simulate(discretisation)))
                        .singleElement()
                        .asString()
                        .contains("They leave 2.00", "no solution"));
        Ranks.run(2, SQUARE, neumann("-2*v*dx + 0.495*v*ds"), discretisation -> {
            Iterate solved = Ranks.simulate(discretisation);
            assertThat(discretisation.quantities().faults(solved)).isEmpty();
            assertThat(discretisation.quantities().warnings(solved))
                    .singleElement()
                    .asString()
                    .contains("They leave 0.0200");
        });
    }

    @Test
    void aTermThatVanishesAtTheFirstGuessStillFixesTheConstant() {
        for (CaseBuilder source :
                List.of(neumann("u^3*v*dx"), neumann("m*u*v*dx").control("m", 0, false), neumann("1e-6*u*v*dx"))) {
            assertThat(Ranks.call(1, SQUARE, source, d -> d.problem().start().state().length))
                    .containsExactly(25);
        }
    }

    @Test
    void onlyControlsThatMoveMassAreConstrained() {
        assertThat(constraints(neumann("f*v*dx").control("f", 1, false)))
                .singleElement()
                .matches(Constraint::hidden);
        assertThat(constraints(neumann("exp(m)*dot(grad(u), grad(v))*dx").control("m", 1, false)))
                .isEmpty();
        assertThat(constraints(Samples.CLOSED_FLOW.source)).singleElement().matches(Constraint::hidden);
    }

    @Test
    void theScaleOfTheEquationsDoesNotMatter() {
        for (String scale : List.of("1e-9", "1e9")) {
            Map<String, Double> out = Ranks.solve(
                    2,
                    SQUARE,
                    new CaseBuilder()
                            .state("u", "v", 1, false)
                            .weak(scale + "*dot(grad(u), grad(v))*dx - " + scale + "*n[0]*v*ds")
                            .output("corner", "at(u, [1, 1])"));
            assertThat(out.get("corner")).isCloseTo(0.5, within(1e-8));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1, 1e9})
    void noUnitOrSmallTermDecidesWhatFloats(double length) {
        SplittableRandom random = new SplittableRandom(12);
        MeshSource mesh = Meshes.mapped(2, 3, length > 1, 1, p ->
                new double[] {length * (100 + p[0] + 0.2 * p[0] * p[1]), length * (p[1] + 0.1 * p[0] * p[0]), 0});
        for (int draw = 0; draw < 3; draw++) {
            String a = "1e" + random.nextInt(-20, 20);
            String b = "1e" + random.nextInt(-20, 20);
            assertThat(floating(mesh, neumann(a + "*n[0]*v*ds"))).isEqualTo(1);
            assertThat(floating(mesh, neumann("1e-30*(u - " + a + ")*v*dx"))).isZero();
            assertThat(floating(mesh, neumann("1e-30*u*v*ds(left)"))).isZero();
            assertThat(floating(mesh, neumann("max(u - 1e25, 0)*v*ds(left)"))).isZero();
            assertThat(floating(mesh, stokes(a, b, "").dirichlet("u", "[0, 0]")))
                    .isEqualTo(1);
            assertThat(floating(mesh, stokes(a, b, "").dirichlet("u", "[0, 0]", "left", "top", "bottom")))
                    .isZero();
            assertThat(floating(mesh, stokes(a, b, " - 1e-60*p*q*dx").dirichlet("u", "[0, 0]")))
                    .isZero();
        }
    }

    @Test
    void aPressureFloatsInThreeDimensionsAndOnCurvedCells() {
        for (MeshSource mesh : List.of(Ranks.box(3, 2, false), Ranks.box(3, 2, true), Meshes.bent(3, 2, false, 2))) {
            assertThat(floating(mesh, stokes("1", "1", "").dirichlet("u", "[0, 0, 0]")))
                    .isEqualTo(1);
        }
    }

    @Test
    void eachComponentOfAVectorIsJudgedAlone() {
        CaseBuilder source = new CaseBuilder()
                .state("u", "v", 1, true)
                .weak("inner(grad(u), grad(v))*dx + 1e-3*(u[1] - 2)*v[1]*ds(bottom) - n[0]*v[0]*ds")
                .output("error", "((u[0] - x + 0.5)^2 + (u[1] - 2)^2)*dx");
        assertThat(Ranks.solve(2, SQUARE, source).get("error")).isCloseTo(0, within(1e-14));
    }

    /** u = x²/2 - 1/6 solves it, although the sum of the data is not zero: the left null vector is e^(-3x). */
    @Test
    void convectionWithNaturalConditionsIsSolvedAndItsBalanceIsWeighted() {
        Function<String, CaseBuilder> convection = load -> new CaseBuilder()
                .state("u", "v", 2, false)
                .weak("(dot(grad(u), grad(v)) + (3*grad(u)[0] - (" + load + "))*v)*dx - v*ds(right)")
                .output("error", "(u - x^2/2 + 1/6)^2*dx");
        Ranks.run(3, SQUARE, convection.apply("3*x - 1"), discretisation -> {
            Iterate solved = Ranks.simulate(discretisation);
            assertThat(discretisation.quantities().outputs(solved).get("error")).isCloseTo(0, within(1e-18));
            assertThat(discretisation.quantities().faults(solved)).isEmpty();
            assertThat(discretisation.quantities().warnings(solved)).isEmpty();
        });
        Ranks.run(
                3,
                SQUARE,
                convection.apply("-1"),
                d -> assertThat(d.quantities().faults(Ranks.simulate(d))).hasSize(1));
        assertThat(constraints(neumann("(m*grad(u)[0] - x)*v*dx").control("m", 0, false)))
                .hasSize(1);
    }

    @Test
    void aSourceThatAnotherStateMakesMustBalanceToo() {
        CaseBuilder source = neumann("(dot(grad(c), grad(w)) - w - 1e-9*c*v)*dx")
                .state("c", "w", 1, false)
                .dirichlet("c", "0");
        Ranks.run(
                2,
                SQUARE,
                source,
                d -> assertThat(d.quantities().faults(Ranks.simulate(d))).hasSize(1));
    }

    @Test
    void aTenthOfTheFlowCannotVanishInAnyUnits() {
        for (String scale : List.of("1e-9", "1e9")) {
            CaseBuilder source = new CaseBuilder()
                    .refine(2)
                    .state("u", "v", 1, false)
                    .weak(scale + "*dot(grad(u), grad(v))*dx - " + scale + "*v*ds(left) + 0.9*" + scale
                            + "*v*ds(right)");
            Ranks.run(
                    1,
                    SQUARE,
                    source,
                    d -> assertThat(d.quantities().faults(d.problem().start())).hasSize(1));
        }
    }

    @Test
    void aFunctionalThatDependsOnTheConstantIsWarnedOf() {
        assertThat(warnings(closed().minimize("(p - 1e12*(x - 0.5))^2*dx")))
                .singleElement()
                .asString()
                .contains("p is fixed only up to a constant", "the objective depends");
        assertThat(warnings(closed().minimize("m^2").constraint("head", "p*ds(left)", "0", null)))
                .singleElement()
                .asString()
                .contains("the constraint \"head\" depends");
        assertThat(warnings(closed().minimize("p*n[0]*ds + dot(grad(p), grad(p))*dx")))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aPieceWithoutABoundaryConditionIsNamed(int ranks) {
        assertThatThrownBy(() ->
                        Ranks.solve(ranks, Meshes.squares(1), neumann("-v*dx").dirichlet("u", "0", "rim")))
                .hasMessageContaining(
                        "no boundary condition fixes u on the piece of the mesh from [2, 0] to [3, 1] (region \"east\")");
        CaseBuilder cooled =
                neumann("(u - 3)*v*ds(far)").dirichlet("u", "0", "rim").output("mean", "u*dx");
        assertThat(Ranks.solve(ranks, Meshes.squares(1), cooled).get("mean")).isCloseTo(3, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aPressureFloatsInEachClosedPiece(int ranks) {
        CaseBuilder source = stokes("1", "1", "")
                .refine(1)
                .dirichlet("u", "[y*(1 - y), 0]")
                .output("error", "(p - 1 + 2*x)^2*dx(west) + (p - 5 + 2*x)^2*dx(east)");
        assertThat(Ranks.solve(ranks, Meshes.squares(1), source).get("error")).isCloseTo(0, within(1e-15));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aPressureFloatsOnThePartOfTheMeshWhereItLives(int ranks) {
        CaseBuilder source = new CaseBuilder()
                .state("u", "v", 2, true)
                .state("p", "q", 1, false, "7", null)
                .weak("(inner(grad(u), grad(v)) - p*div(v) - q*div(u))*dx(west)")
                .dirichlet("u", "[y*(1 - y), 0]", "rim")
                .output("error", "(p - 1 + 2*x)^2*dx(west) + (at(p, [1.6, 0.5]) - 7)^2");
        assertThat(Ranks.solve(ranks, Meshes.squares(0), source).get("error")).isCloseTo(0, within(1e-15));
    }

    @Test
    void aLevelThatIsArbitraryWithoutFloatingIsToldToo() {
        String nonlinear = "u^2*dot(grad(u), grad(v))*dx - n[0]*v*ds";
        assertThat(warnings(neumann(nonlinear))).singleElement().asString().contains("no solution or many");
        assertThat(warnings(neumann(nonlinear + " + 1e-20*max(u - 50, 0)*v*ds(top)")))
                .isEmpty();
        assertThatThrownBy(() -> floating(Meshes.squares(1), neumann(nonlinear).dirichlet("u", "0", "rim")))
                .hasMessageContaining("region \"east\"");
    }

    @Test
    void rollersOnTheWrongSidesLeaveARotationFree() {
        Supplier<CaseBuilder> plane = () -> elastic("[a, b]", "[va, vb]", "a", "b");
        assertThat(warnings(plane.get().dirichlet("a", "0", "bottom").dirichlet("b", "0", "right")))
                .singleElement()
                .asString()
                .contains("nothing keeps [a, b] from rotating");
        assertThat(warnings(plane.get().dirichlet("a", "0", "left"))).isEmpty();
        Supplier<CaseBuilder> solid =
                () -> elastic("[a, b, c]", "[va, vb, vc]", "a", "b", "c").dirichlet("a", "0", "left");
        Function<CaseBuilder, List<String>> inCube = source -> Ranks.call(
                        2,
                        Ranks.box(3, 2, true),
                        source,
                        d -> d.quantities().warnings(d.problem().start()))
                .get(0);
        assertThat(inCube.apply(solid.get())).hasSize(1);
        assertThat(inCube.apply(solid.get().dirichlet("b", "0", "left"))).isEmpty();
    }

    private static CaseBuilder elastic(String u, String v, String... components) {
        CaseBuilder source = new CaseBuilder().define("u", u).define("v", v);
        Arrays.stream(components).forEach(name -> source.state(name, "v" + name, 1, false));
        return source.weak("(8e10*inner(sym(grad(u)), grad(v)) + 1e11*div(u)*div(v))*dx");
    }

    private static long floating(MeshSource mesh, CaseBuilder source) {
        return Ranks.call(1, mesh, source, d -> d.problem().start().state().length - d.stateCount())
                .get(0);
    }

    private static List<String> warnings(CaseBuilder source) {
        return Ranks.call(
                        2,
                        SQUARE,
                        source,
                        d -> d.quantities().warnings(d.problem().start()))
                .get(0);
    }

    private static CaseBuilder closed() {
        return stokes("1", "1", " - m*y*v[0]*dx").control("m", 0, false).dirichlet("u", "[0, 0]");
    }

    private static CaseBuilder stokes(String viscosity, String unit, String more) {
        return new CaseBuilder()
                .state("u", "v", 2, true)
                .state("p", "q", 1, false)
                .weak("(" + viscosity + "*inner(grad(u), grad(v)) - " + unit + "*p*div(v) - q*div(u))*dx" + more);
    }

    private static List<Constraint> constraints(CaseBuilder source) {
        return Ranks.call(3, SQUARE, source, d -> d.problem().constraints()).get(0);
    }

    private static CaseBuilder neumann(String more) {
        return new CaseBuilder().state("u", "v", 1, false).weak("dot(grad(u), grad(v))*dx + " + more);
    }
}
