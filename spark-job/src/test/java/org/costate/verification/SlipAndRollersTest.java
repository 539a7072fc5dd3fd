package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.costate.assembly.Discretisation;
import org.costate.gmsh.MixedCube;
import org.costate.input.InputException;
import org.costate.part.MeshSource;
import org.costate.steady.Meshes;
import org.costate.steady.Ranks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Dirichlet conditions on a part of a vector, or on a part of a boundary, against closed forms in SI units. */
class SlipAndRollersTest {
    private static final String STEEL = """
            [state]
            u = { element = "P2", shape = "vector", test = "v" }

            [define]
            E = 2e11
            nu = 0.3
            stress = "E/(1 + nu) * (sym(grad(u)) + nu/(1 - 2*nu)*div(u)*I)"
            """;

    private static final String OIL = """
            [state]
            u = { element = "P2", shape = "vector", test = "v" }
            p = { element = "P1", test = "q" }

            [define]
            stokes = "0.2*inner(sym(grad(u)), grad(v)) - p*div(v) - q*div(u)"
            """;

    /** A cube of 10 cm, turned about two axes. */
    private static MeshSource inclinedBlock(int cells) {
        return Meshes.mapped(3, cells, true, 1, p -> {
            double y = 0.6 * p[0] + 0.8 * p[1];
            return new double[] {
                0.1 * (0.8 * p[0] - 0.6 * p[1]), 0.1 * (0.28 * y - 0.96 * p[2]), 0.1 * (0.96 * y + 0.28 * p[2])
            };
        });
    }

    /** A sector of a ring with radii of 10 and 20 cm. Left is its inner side, and bottom lies on the x axis. */
    private static MeshSource sector(int dimension, int cells, double degrees) {
        return Meshes.mapped(dimension, cells, false, 2, p -> {
            double angle = Math.toRadians(degrees) * p[1];
            return new double[] {0.1 * (1 + p[0]) * Math.cos(angle), 0.1 * (1 + p[0]) * Math.sin(angle), 0.1 * p[2]};
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void inclinedRollersHoldEachNormalAtEdgesAndCorners(int ranks) {
        Posed block = Posed.on(inclinedBlock(3), STEEL + """
                [equations]
                weak = "inner(stress, grad(v))*dx + 1e8*dot(n, v)*ds(right)"

                [[dirichlet]]
                field = "dot(u, n)"
                on = ["left", "bottom", "back"]
                value = 0

                [outputs]
                shortening = "(dot(u, n)*ds(right)) / (1*ds(right))"
                widening = "(dot(u, n)*ds(top)) / (1*ds(top))"
                """, ranks).simulated();
        assertThat(block.output("shortening")).isCloseTo(-5e-5, withinPercentage(1e-5));
        assertThat(block.output("widening")).isCloseTo(1.5e-5, withinPercentage(1e-5));
        assertThat(block.warnings()).isEmpty();
        assertThat(block.<Long>ask(worker -> worker.get(Discretisation.class).stateCount()))
                .isEqualTo(3 * 343 - 3 * 49);
    }

    /** Lamé's thick cylinder, on a sector between a plane of symmetry and an inclined one. */
    @Test
    void aComponentAndANormalHoldASector() {
        Posed pipe = Posed.on(sector(2, 10, 30), STEEL + """
                [equations]
                weak = "inner(stress, grad(v))*dx + 5e7*dot(n, v)*ds(left)"

                [[dirichlet]]
                field = "u[1]"
                on = "bottom"
                value = 0

                [[dirichlet]]
                field = "dot(n, u)"
                on = "top"
                value = 0

                [outputs]
                bore = "at(u[0], [0.1, 0])"
                """, 3).simulated();
        assertThat(pipe.output("bore")).isCloseTo(1.3 / 2e11 * 5e7 / 3 * (0.4 * 0.1 + 0.4), withinPercentage(0.01));
    }

    /** The pressure floats, and the walls' normals are those of curved triangles. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void oilAtRestBetweenCurvedSlipWallsStaysAtRest(int dimension) {
        Posed tank = Posed.on(sector(dimension, 3, 90), OIL + """
                [equations]
                weak = "(stokes + 9000*v[0])*dx"

                [[dirichlet]]
                field = "dot(u, n)"
                value = 0

                [outputs]
                speed = "sqrt((dot(u, u)*dx) / (1*dx))"
                slope = "(grad(p)[0]*dx) / (1*dx)"
                mean = "(p*dx) / (1*dx)"
                """, 2).simulated();
        assertThat(tank.output("slope")).isCloseTo(-9000, withinPercentage(1));
        assertThat(tank.output("mean")).isCloseTo(0, within(1e-6));
        // The weight alone would drive 1e3 m/s.
        assertThat(tank.output("speed")).isLessThan(1);
    }

    @ParameterizedTest
    @CsvSource({"backward-euler, dt, false", "central, dtt, true", "central, dtt, false"})
    void slipHoldsInTime(String scheme, String rate, boolean lumped) {
        MeshSource channel =
                Meshes.mapped(2, 4, true, 1, p -> new double[] {0.8 * p[0] - 0.6 * p[1], 0.6 * p[0] + 0.8 * p[1], 0});
        Posed sliding =
                Posed.on(channel, """
                [state]
                u = { element = "P1", shape = "vector", test = "v", start = "[0.8, 0.6]" }

                [equations]
                weak = "(dot(%s(u) - [1.6, 1.2], v) + 0.1*inner(grad(u), grad(v)))*dx + 7*dot(n, v)*ds(top)"

                [[dirichlet]]
                field = "dot(u, n)"
                on = ["top", "bottom"]
                value = 0

                [time]
                end = 1
                steps = 20
                scheme = "%s"
                lumped = %s

                [outputs]
                along = "dot(u, [0.8, 0.6])*dx"
                across = "dot(u, [-0.6, 0.8])^2*dx"
                """.formatted(rate, scheme, lumped), 2).simulated();
        assertThat(sliding.output("along")).isCloseTo(rate.equals("dt") ? 3 : 2, within(1e-10));
        assertThat(sliding.output("across")).isCloseTo(0, within(1e-20));
    }

    /** Plug flow needs a suction of 2 mm/s all along the outlet. */
    @ParameterizedTest
    @ValueSource(strings = {"lnks", "newton-cg"})
    void aNormalVelocityCanBeANonlinearControl(String method) {
        Posed channel = Posed.on(inclinedBlock(2), OIL + """
                [control]
                s = { initial = 0.01 }

                [equations]
                weak = "stokes*dx"

                [[dirichlet]]
                field = "dot(u, n)"
                on = ["top", "bottom", "front", "back"]
                value = 0

                [[dirichlet]]
                field = "dot(u, n)"
                on = "right"
                value = "0.2*s^2"

                [objective]
                minimize = "(dot(u, n)*ds(left) + 2e-5)^2"
                """, 2, "solver.method=" + method)
                .solved();
        assertThat(Math.abs(channel.output("s"))).isCloseTo(0.1, withinPercentage(1e-4));
    }

    @Test
    void groupsOfCurvesAndPointsHoldTheirNodes() {
        Posed cube = Posed.on(MeshSource.of(MixedCube.mesh(2)), """
                [state]
                u = { element = "P2", test = "v" }

                [equations]
                weak = "(u - 1)*v*dx"

                [[dirichlet]]
                field = "u"
                on = ["spine", "corner"]
                value = "5 + y"

                [outputs]
                spine = "at(u, [0.5, 0.3, 0.5])"
                corner = "at(u, [1, 1, 1])"
                """, 3, "mesh.refine=1")
                .simulated();
        assertThat(cube.output("spine")).isCloseTo(5.3, within(1e-12));
        assertThat(cube.output("corner")).isCloseTo(6, within(1e-12));
        assertThat(cube.<Long>ask(worker -> worker.get(Discretisation.class).stateCount()))
                .isEqualTo(9 * 9 * 9 - 10);
    }

    /** The node at 3/10 is not the number 0.3 to the last bit. */
    @ParameterizedTest
    @CsvSource({"x <= 0.1*3, 4", "x < 0.1*3, 3", "x >= 0.3, 8", "abs(x - 0.5) < 0.2, 3"})
    void whereKeepsAPartOfABoundary(String where, int nodes) {
        Posed plate = Posed.on(Ranks.box(2, 10, true), """
                [state]
                u = { element = "P1", test = "v" }

                [equations]
                weak = "(u - 1)*v*dx"

                [[dirichlet]]
                field = "u"
                on = "top"
                where = "%s"
                value = 0
                """.formatted(where), 2);
        assertThat(plate.<Long>ask(worker -> worker.get(Discretisation.class).stateCount()))
                .isEqualTo(121 - nodes);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            field = 'dot(u, n)'; on = ['top', 'bottom', 'front', 'back'] | from sliding along its walls
            field = 'u'; at = [0, 0, 0]                                  | from rotating as a rigid body
            """)
    void aFreeRigidMotionIsNamed(String table, String warning) {
        Posed block = Posed.on(
                inclinedBlock(2),
                STEEL + "[equations]\nweak = 'inner(stress, grad(v))*dx'\n[[dirichlet]]\nvalue = 0\n"
                        + table.replace("; ", "\n"),
                2);
        assertThat(block.warnings()).anyMatch(text -> text.contains(warning));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            field = 'dot(u, n)'; at = [0, 0]              | a point has no normal
            field = 'u'; at = [0, 0]; on = 'top'          | takes neither on nor where
            field = 'u'; at = [0]                         | a point with 2 coordinates
            field = 'u'; where = 'x > 2'                  | holds at no node of "u"
            field = 'u'; where = 'x'                      | must compare with
            field = 'u'; where = 'u[0] < 1'               | where cannot depend on the state
            field = '2*u[0]'                              | unknown state
            field = 'dot(u, [1, 1])'                      | field must be a state, one component
            """)
    void mistakesAreNamedWithTheirLine(String table, String message) {
        String text = STEEL + "[equations]\nweak = 'inner(stress, grad(v))*dx'\n[[dirichlet]]\nvalue = 0\n"
                + table.replace("; ", "\n");
        assertThatThrownBy(() -> Posed.on(Ranks.box(2, 2, true), text, 2))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message)
                .hasMessageFindingMatch("toml:1[1-4]:");
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0", "1, 1, 1", "2, 1, 0"})
    void refiningAPolygonThatStandsForACurveGivesAWarning(int degree, int refine, int warnings) {
        MeshSource bend = Meshes.mapped(2, 4, true, degree, p ->
                new double[] {(1 + p[0]) * Math.cos(p[1]), (1 + p[0]) * Math.sin(p[1]), 0});
        Posed posed = Posed.on(
                bend,
                OIL
                        + "[equations]\nweak = '(stokes + dot(u, v))*dx'\n[[dirichlet]]\nfield = 'dot(u, n)'\non = 'right'\nvalue = 0",
                2,
                "mesh.refine=" + refine);
        assertThat(posed.warnings()).hasSize(warnings).allMatch(text -> text.contains("mesh.refine does not round"));
    }

    /** Stirred oil in a closed tank, whose pressure floats. Each step is nonlinear. */
    @Test
    void slipAndAFloatingPressureAgreeOnAnyPartitioningInTime() {
        String text = OIL + """
                [equations]
                weak = "(900*dot(dt(u) + grad(u)*u, v) + stokes - 1e3*x*v[1])*dx"

                [[dirichlet]]
                field = "dot(u, n)"
                value = 0

                [time]
                end = 1
                steps = 2
                scheme = "backward-euler"

                [outputs]
                energy = "dot(u, u)*dx"
                """;
        assertThat(Posed.on(sector(2, 4, 60), text, 3).simulated().output("energy"))
                .isPositive()
                .isCloseTo(Posed.on(sector(2, 4, 60), text, 1).simulated().output("energy"), withinPercentage(1e-6));
    }
}
