package org.costate.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.costate.gmsh.GmshReader;
import org.costate.input.InputException;
import org.costate.linalg.Vectors;
import org.costate.model.CaseBuilder;
import org.costate.part.MeshSource;
import org.costate.problem.ControlSpace;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlsTest {
    private static final MeshSource SQUARE = Ranks.box(2, 4, false);

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aFixedValueWinsAtACornerAndTheControlTakesIt(int degree) {
        CaseBuilder source = laplace()
                .control("d", degree, false, "top")
                .with("1", null, null, 0)
                .dirichlet("u", "5", "left")
                .dirichlet("u", "d", "top")
                .output("state", "at(u, [0, 1])")
                .output("control", "at(d, [0, 1])")
                .output("next", "at(u, [0.125, 1])")
                .output("gap", "(u - d)^2*ds(top)");
        Ranks.run(3, SQUARE, source, discretisation -> {
            Map<String, Double> out =
                    discretisation.quantities().outputs(discretisation.problem().start());
            assertThat(discretisation.stateCount()).isEqualTo(64);
            assertThat(discretisation.controlCount()).isEqualTo(4L * degree);
            assertThat(out.get("state")).isCloseTo(5, within(1e-13));
            assertThat(out.get("control")).isCloseTo(5, within(1e-13));
            assertThat(out.get("next")).isCloseTo(degree == 1 ? 3 : 1, within(1e-13));
            assertThat(out.get("gap")).isCloseTo(0, within(1e-26));
        });
    }

    @Test
    void theLaterOfTwoFixedValuesWins() {
        CaseBuilder source =
                laplace().dirichlet("u", "5", "left").dirichlet("u", "7", "top").output("corner", "at(u, [0, 1])");
        assertThat(Ranks.evaluate(2, SQUARE, source).get("corner")).isCloseTo(7, within(1e-13));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 5})
    void aScalarControlCountsOnceEvenWithEmptyRanks(int ranks) {
        CaseBuilder source = laplace()
                .control("a", 0, false)
                .with("3", null, null, 0)
                .dirichlet("u", "a", "left")
                .minimize("a*u*dx + a^3");
        Ranks.run(ranks, Ranks.box(1, 3, false), source, discretisation -> {
            Iterate solved = Ranks.simulate(discretisation);
            Linearisation point = discretisation.problem().at(solved.state(), solved.control());
            assertThat(discretisation.controlCount()).isEqualTo(1);
            assertThat(discretisation.quantities().scalars(solved)).containsExactly(entry("a", 3.0));
            assertThat(point.objective()).isCloseTo(9 + 27, within(1e-9));
            double slope = discretisation
                    .problem()
                    .comm()
                    .sum(Arrays.stream(point.objectiveGradient().control()).sum());
            assertThat(slope).isCloseTo(3 + 3.0 / 18 + 27, within(1e-9));
        });
    }

    @Test
    void aControlIsZeroOutsideItsRegionAndMeasuredInside() {
        CaseBuilder source = new CaseBuilder()
                .state("u", "v", 1, false)
                .weak("(u - f)*v*dx")
                .refine(1)
                .control("f", 1, false, "east")
                .with("2", "x - 1", "3", 0)
                .output("total", "f*dx");
        Ranks.run(3, Meshes.mixed(), source, discretisation -> {
            Iterate start = discretisation.problem().start();
            ControlSpace controls = discretisation.problem().controlSpace();
            assertThat(discretisation.controlCount()).isEqualTo(9);
            assertThat(discretisation.quantities().outputs(start).get("total")).isCloseTo(1, within(1e-14));
            assertThat(Vectors.dot(
                            discretisation.problem().comm(),
                            controls.upper(),
                            controls.mass().times(controls.lower())))
                    .isCloseTo(-3.0 / 8, within(1e-14));
        });
    }

    @Test
    void aBoundaryControlHasOnlyATangentialGradient() {
        CaseBuilder source = laplace()
                .control("g", 1, false, "top")
                .with("1 + 3*x", null, null, 0)
                .dirichlet("u", "g", "top")
                .output("roughness", "dot(grad(g), grad(g))*ds");
        assertThat(Ranks.evaluate(2, SQUARE, source).get("roughness")).isCloseTo(9, within(1e-12));
    }

    @Test
    void aCoarsenedControlHasTheUnknownsOfTheCoarseMesh() {
        CaseBuilder source = new CaseBuilder()
                .state("u", "v", 1, false)
                .weak("(u - m)*v*dx")
                .refine(2)
                .control("m", 1, false)
                .with("x^2", null, null, 2)
                .output("between", "at(m, [0.125, 0.3])");
        Ranks.run(3, SQUARE, source, discretisation -> {
            assertThat(discretisation.controlCount()).isEqualTo(25);
            assertThat(discretisation
                            .quantities()
                            .outputs(discretisation.problem().start())
                            .get("between"))
                    .isCloseTo(1.0 / 32, within(1e-14));
        });
    }

    @Test
    void theMassOfTheStatesIsZeroForAPressure() {
        CaseBuilder source = new CaseBuilder()
                .state("u", "v", 1, true)
                .state("p", "q", 1, false)
                .weak("(dot(u, v) - p*div(v) - q*div(u))*dx");
        Ranks.run(2, SQUARE, source, discretisation -> {
            double total = discretisation
                    .problem()
                    .comm()
                    .sum(Arrays.stream(discretisation.problem().stateMass()).sum());
            // The diagonal holds half of the mass of linear triangles, for each of two components.
            assertThat(total).isCloseTo(1, within(1e-14));
        });
    }

    @Test
    void mistakesAreNamed() {
        assertRefused(
                laplace().control("d", 1, false, "top").dirichlet("u", "d", "top", "left"),
                "does not live on all of this boundary");
        assertRefused(
                laplace()
                        .control("d", 1, false, "top")
                        .dirichlet("u", "d", "top")
                        .minimize("d^2*dx"),
                "not over dx");
        assertRefused(
                laplace()
                        .control("d", 1, false, "top")
                        .with(null, "x", "0.5", 0)
                        .dirichlet("u", "d", "top"),
                "lower bound of 'd'");
        assertRefused(laplace().dirichlet("u", "1/x", "top"), "is not a finite number at [0.0, 1.0]");
        assertRefused(laplace().output("far", "at(u, [2, 0])"), "outside the mesh");
    }

    @Test
    void theDuctHasTheUnknownsThatFenicsCounts() throws IOException {
        CaseBuilder duct = new CaseBuilder()
                .state("u", "v", 2, true)
                .state("p", "q", 1, false)
                .control("d", 2, true, "cylinder_back")
                .weak("(inner(grad(u), grad(v)) - p*div(v) - q*div(u))*dx")
                .dirichlet("u", "[0, 0, 0]", "inlet", "walls", "cylinder_front")
                .dirichlet("u", "d", "cylinder_back");
        try (InputStream in = Files.newInputStream(Path.of("../examples/meshes/duct.msh"))) {
            Ranks.run(3, MeshSource.of(GmshReader.read(in, "duct.msh")), duct, discretisation -> {
                assertThat(discretisation.stateCount()).isEqualTo(12_277);
                assertThat(discretisation.controlCount()).isEqualTo(855);
                assertThat(discretisation.problem().constraints()).isEmpty();
            });
        }
    }

    private static void assertRefused(CaseBuilder source, String reason) {
        assertThatThrownBy(() -> Ranks.evaluate(2, SQUARE, source))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    private static CaseBuilder laplace() {
        return new CaseBuilder().state("u", "v", 2, false).weak("dot(grad(u), grad(v))*dx");
    }
}
