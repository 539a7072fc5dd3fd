package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.costate.input.InputException;
import org.costate.part.MeshSource;
import org.costate.steady.Meshes;
import org.costate.steady.Ranks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fields on a part of the mesh, and conditions across interfaces. The regions west and east meet at x = 1. */
class RegionsTest {
    /** Steel against copper with a contact resistance. The interface is the part of rim at x = 1. */
    private static final String CONTACT = """
            [state]
            a = { element = "%s", test = "v", on = "west" }
            b = { element = "P2", test = "w", on = "east" }

            [define]
            joint = "where(x > 0.999999, 1, 0)"

            [equations]
            weak = """ + "\"\"\"" + """
                50*dot(grad(a), grad(v))*dx(west) + 400*dot(grad(b), grad(w))*dx(east) + 100*joint*(a - b)*(v - w)*ds(rim)
                - where(x < 1e-6, 2000, 0)*v*ds(rim)""" + "\"\"\"\n" + """

            [[dirichlet]]
            field = "b"
            on = "far"
            where = "x >= 2"
            value = 300

            [outputs]
            hot = "at(a, [0, 0.4])"
            step = "at(a - 0, [1, 0.3]) - at(b, [1, 0.3])"
            from_steel = "joint*50*grad(a)[0]*ds(rim)"
            from_copper = "joint*400*grad(b)[0]*ds(rim)"
            """;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void eachStateIsReadOnItsOwnSideOfAnInterface(int ranks) {
        Posed wall = Posed.on(Meshes.squares(0), CONTACT.formatted("P1"), ranks).simulated();
        assertThat(wall.output("hot")).isCloseTo(300 + 2000 * (1 / 400.0 + 1 / 100.0 + 1 / 50.0), within(1e-6));
        assertThat(wall.output("step")).isCloseTo(20, within(1e-6));
        assertThat(wall.output("from_steel")).isCloseTo(-2000, within(1e-4));
        assertThat(wall.output("from_copper")).isCloseTo(-2000, within(1e-4));
    }

    @Test
    void aStateIsRefusedWhereItDoesNotLive() {
        assertThatThrownBy(() ->
                        Posed.on(Meshes.squares(0), CONTACT.formatted("P1").replace("dx(west)", "dx"), 3))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("\"a\" lives only on west")
                .hasMessageContaining("dx(west)");
        assertThatThrownBy(() -> Posed.on(Meshes.squares(0), CONTACT.formatted("P1") + "far = 'at(a, [1.9, 0.5])'", 3))
                .hasMessageContaining("outside the part of the mesh that holds \"a\", by 0.900");
    }

    /** The multiplier of a Dirichlet condition is the flux through that side. */
    @ParameterizedTest
    @CsvSource({"P1, 1", "P0, 4", "DG1, 3"})
    void aStateOnABoundaryCanBeAMultiplier(String element, int ranks) {
        Posed plate =
                Posed.on(Ranks.box(2, 6, false), """
                [state]
                T = { element = "P2", test = "v" }
                flux = { element = "%s", test = "m", on = "left" }

                [equations]
                weak = "50*dot(grad(T), grad(v))*dx + (flux*v + (T - 300)*m)*ds(left) - 1e4*v*ds(right)"

                [outputs]
                flux = "at(flux, [0, 0.4])"
                hot = "at(T, [1, 0.5])"
                """.formatted(element), ranks).simulated();
        assertThat(plate.output("flux")).isCloseTo(1e4, withinPercentage(1e-4));
        assertThat(plate.output("hot")).isCloseTo(500, withinPercentage(1e-6));
    }

    /** Diffusion along a circular arc of radius 1, whose ends are held at 0 and 1. */
    @Test
    void theGradientOfAStateOnABoundaryIsAlongIt() {
        MeshSource sector = Meshes.mapped(2, 8, true, 2, p ->
                new double[] {(1 + p[0]) * Math.cos(p[1]), (1 + p[0]) * Math.sin(p[1]), 0});
        Posed film = Posed.on(sector, """
                [state]
                c = { element = "P2", test = "w", on = "left" }

                [equations]
                weak = "dot(grad(c), grad(w))*ds(left)"

                [[dirichlet]]
                field = "c"
                on = ["top", "bottom"]
                value = "where(y > 0.5, 1, 0)"

                [outputs]
                c = "at(c, [cos(0.3), sin(0.3)])"
                """, 3).simulated();
        assertThat(film.output("c")).isCloseTo(0.3, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void insideAndInteriorFacetsKnowTheRegions(int ranks) {
        Posed halves = Posed.on(Meshes.squares(0), """
                [state]
                u = { element = "P0", test = "v", initial = "where(inside(east), 7, 2)" }

                [define]
                eastern = "inside(east)"

                [equations]
                weak = "u*v*dx"

                [outputs]
                cells = "where(eastern, u, 0)*dx"
                step = "jump(u)*n[0]*dS"
                interface = "avg(u)*dS(rim)"
                within = "1*dS(west)"
                """, ranks);
        assertThat(halves.output("cells")).isCloseTo(7, within(1e-12));
        assertThat(halves.output("step")).isCloseTo(-5, within(1e-12));
        assertThat(halves.output("interface")).isCloseTo(4.5, within(1e-12));
        assertThat(halves.output("within")).isCloseTo(6 + 4 * Math.sqrt(2), within(1e-12));
    }

    /** Two-point fluxes on squares, with no condition that fixes the level. */
    @Test
    void aFiniteVolumeStateCanFloat() {
        Posed aquifer = Posed.on(Ranks.box(2, 16, true), """
                [state]
                p = { element = "P0", test = "q" }

                [equations]
                weak = "1e-9*jump(p)*jump(q)/h*dS + 1e-5*n[0]*q*ds"

                [outputs]
                first = "at(p, [0.01, 0.5])"
                """, 3).simulated();
        assertThat(aquifer.output("first")).isCloseTo(1e4 * 15 / 32, withinPercentage(1e-5));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            u*v*dx + u*jump(v)*dS           | "u" has two values on an interior facet
            u*v*dx + jump(u)*v*dx           | need dS and not dx
            u*v*dx + jump(u)*jump(v)*dS(far)| no facet with a cell on each side
            where(inside(rim), 1, 2)*u*v*dx | unknown region "rim"
            u*v*dx + at(u, [1, 1])*(v*dx)   | cannot multiply one by
            u*v*dx + at(v, [1, 1])^2        | not linear in its test functions
            """)
    void mistakesAreNamed(String weak, String message) {
        String text = "[state]\nu = { element = 'DG1', test = 'v' }\n[equations]\nweak = '" + weak + "'";
        assertThatThrownBy(() -> Posed.on(Meshes.squares(0), text, 2))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("toml:4:")
                .hasMessageContaining(message);
    }

    @Test
    void aCaseThatDefinesTheNewNamesMeansWhatItDid() {
        String text = """
                [parameters]
                jump = 3
                dS = 5

                [state]
                avg = { element = "P1", test = "v" }

                [define]
                inside = "where(x < 0.5, 1, 0)"

                [equations]
                weak = "(avg - jump*dS*inside)*v*dx"

                [outputs]
                mean = "avg*dx"
                """;
        assertThat(Posed.on(Ranks.box(2, 4, true), text, 1).simulated().output("mean"))
                .isCloseTo(7.5, within(1e-8));
        assertThatThrownBy(() -> Posed.on(Ranks.box(2, 4, true), text + "other = 'jump(1 + x)*dx'", 1))
                .hasMessageContaining("the case defines that name itself");
    }
}
