package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.verification.ShapeCases.QUARTER;
import static org.costate.verification.ShapeCases.RECTANGLE;
import static org.costate.verification.ShapeCases.solved;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.input.InputException;
import org.costate.part.MeshSource;
import org.costate.steady.Meshes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What moves, what stays, and what is refused because it could not follow. */
class ShapeBoundariesTest {

    /** A source left of x = a, and none beyond it, give u = a (1 - x) a / 2 to its right. At x = 0.9 that reads a = 0.7. */
    @Test
    void anInterfaceMovesPastAPointThatStays(@TempDir Path folder) throws IOException {
        StringBuilder mesh = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n21\n");
        IntStream.rangeClosed(0, 20).forEach(i -> mesh.append((i + 1) + " " + i / 20.0 + " 0 0\n"));
        mesh.append("$EndNodes\n$Elements\n21\n21 15 2 3 3 11\n");
        IntStream.rangeClosed(1, 20)
                .forEach(i -> mesh.append(i + " 1 2 " + (i <= 10 ? "1 1 " : "2 2 ") + i + " " + (i + 1) + "\n"));
        Files.writeString(folder.resolve("rod.msh"), mesh + "$EndElements\n");
        Files.writeString(folder.resolve("readings.csv"), "x,value\n0.91," + 0.7 * 0.7 * 0.09 / 2 + "\n");
        Posed posed = solved(new Posed(Files.writeString(folder.resolve("case.toml"), """
                [mesh]
                file = "rod.msh"
                [state]
                u = { element = "P2", test = "v" }
                [shape]
                moving = "3"
                [equations]
                weak = "dot(grad(u), grad(v))*dx - v*dx(1)"
                [[dirichlet]]
                field = "u"
                value = 0
                [[observations]]
                field = "u"
                file = "readings.csv"
                [outputs]
                a = "1*dx(1)"
                whole = "1*dx"
                """), 2));
        assertThat(posed.output("a")).isCloseTo(0.7, within(1e-7));
        assertThat(posed.output("whole")).isCloseTo(1, within(1e-14));
    }

    /** The pressure floats, and the wavy wall of a periodic channel becomes flat. Couette's flow then dissipates 1 / height. */
    @Test
    void periodicSidesSlideTogether() {
        MeshSource wavy = Meshes.mapped(2, 6, false, 1, p ->
                new double[] {p[0], p[1] + 0.1 * (1 - p[1]) * Math.cos(2 * Math.PI * p[0]), 0});
        Posed posed = solved(Posed.on(wavy, """
                [state]
                u = { element = "P2", shape = "vector", test = "v" }
                p = { element = "P1", test = "q" }
                [shape]
                moving = "bottom"
                sliding = ["left", "right"]
                [equations]
                weak = "(inner(grad(u), grad(v)) - p*div(v) - q*div(u)) * dx"
                [[periodic]]
                from = "left"
                to = "right"
                [[dirichlet]]
                field = "u"
                on = ["top", "bottom"]
                value = "[where(y > 0.5, 1, 0), 0]"
                [[constraints]]
                name = "area"
                value = "1*dx"
                equals = 0.8
                [objective]
                minimize = "inner(grad(u), grad(u))*dx"
                """, 3));
        assertThat(posed.objective()).isCloseTo(1 / 0.8, within(1e-8));
    }

    static Stream<Arguments> mistakes() {
        String slip = QUARTER.replace("\"P2\",", "\"P1\", shape = \"vector\",")
                .replace("(dot(grad(u), grad(v)) - v)", "inner(grad(u), grad(v))")
                .replace("field = \"u\"", "field = \"dot(u, n)\"")
                .replace("-u*dx", "u[0]*dx")
                .replace("at(u,", "at(u[0],");
        return Stream.of(
                Arguments.of(QUARTER, "shape.displacement='[0, 0]'", "either moving"),
                Arguments.of(QUARTER, "shape.sliding=top", "both moving and sliding"),
                Arguments.of(QUARTER, "objective.minimize='where(x < 0.5, u, 0)*dx'", "across that jump"),
                Arguments.of(QUARTER, "objective.minimize='at(u, [0.95, 0.5])'", "cell at a moving boundary"),
                Arguments.of(slip, "title=slip", "normal part cannot follow"),
                Arguments.of(RECTANGLE, "shape.displacement='stretch*x'", "must be a vector of 2"),
                Arguments.of(RECTANGLE, "shape.displacement='[u, stretch]'", "cannot depend on the state"),
                Arguments.of(RECTANGLE, "shape.displacement='[-2*stretch*x, 0]'", "inverts a cell"),
                Arguments.of(RECTANGLE, "objective.minimize='at(u, [1, 0.2])'", "must be zero there"),
                Arguments.of(RECTANGLE, "control.stretch.element=P0", "tear the mesh"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void refusesWhatCannotFollow(String text, String override, String message) {
        assertThatThrownBy(() -> Posed.text(text, 2, override))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesToSlideAlongACurve() {
        assertThatThrownBy(
                        () -> Posed.on(Meshes.bent(2, 4, false, 1), QUARTER.substring(QUARTER.indexOf("[state]")), 2))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("must be flat");
    }
}
