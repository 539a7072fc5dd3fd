package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.casefile.CaseTexts;
import org.costate.input.InputException;
import org.costate.optimise.shape.ShapeMethod;
import org.costate.shape.MovingDomain;
import org.costate.taylor.TaylorTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fields from files in every place of a case, against exact solutions and Taylor's remainders. */
class GivenDataIT {
    private static final Path MESH_DATA =
            Path.of("src/test/resources/given/meshio-zlib.vtu").toAbsolutePath();

    private static final String STRETCHED = """
            [mesh]
            box = { size = [1, 1], cells = [4, 4] }
            [given]
            g = { file = '%s', field = "g" }
            [state]
            u = { element = "P1", test = "v" }
            [control]
            a = { initial = 0.1 }
            [shape]
            displacement = "[a*x, 0]"
            [equations]
            weak = "(u - g)*v*dx"
            [objective]
            minimize = "u*dx"
            """;

    @TempDir
    Path directory;

    /** u = (1 + x + 2y)(1 + t) is in the space, and every scheme is exact for it. */
    @ParameterizedTest
    @ValueSource(strings = {"grid", "snapshots"})
    void dataInTimeServeAsStartBoundaryValueAndSource(String layout) {
        SplittableRandom random = new SplittableRandom(3);
        Path file = table(
                "x,y,t,g",
                lattice(4, 0, 1, 3).map(p ->
                        new double[] {p[0] + (layout.equals("grid") ? 0 : random.nextDouble(0.1)), p[1], 2 * p[2]}),
                p -> (1 + p[0] + 2 * p[1]) * (1 + p[2]));
        Posed posed = Posed.text(
                        """
                        [mesh]
                        box = { size = [1, 1], cells = [4, 3] }
                        [time]
                        end = 2
                        steps = 5
                        scheme = "crank-nicolson"
                        [given]
                        g = { file = '%s', field = "g" }
                        ramp = { file = '%s', field = "r" }
                        [state]
                        u = { element = "P1", test = "v", start = "g" }
                        [equations]
                        weak = "((dt(u) - dt(g))*v + dot(grad(u), grad(v)))*dx - ramp*v*ds(right) - dot(grad(g), n)*v*ds(top)"
                        [[dirichlet]]
                        field = "u"
                        on = ["left", "bottom"]
                        value = "g"
                        [outputs]
                        error = "sqrt((u - 3*(1 + x + 2*y))^2*dx)"
                        last = "ramp + at(g, [0.5, 0.5])"
                        """.formatted(file, CaseTexts.write(directory.resolve("r.csv"), "t,r\n0,1\n0.5,1.5\n3,4")), 3)
                .simulated();
        assertThat(posed.output("error")).isLessThan(1e-9);
        assertThat(posed.output("last")).isCloseTo(3 + 7.5, within(1e-10));
    }

    @Test
    void meshDataServeAsCoefficientTargetAndBound() {
        Posed posed = Posed.text("""
                        [mesh]
                        box = { size = [2, 1], cells = [6, 2] }
                        [given]
                        f = { file = '%1$s', field = "f" }
                        wind = { file = '%1$s', field = "wind" }
                        k = { file = '%1$s', field = "zone" }
                        [state]
                        u = { element = "P1", test = "v" }
                        [control]
                        c = { element = "P1", initial = "k - 8", upper = "f - 1" }
                        [equations]
                        weak = "(u - c)*v*dx"
                        [objective]
                        minimize = "k*(u - f)^2*dx"
                        [outputs]
                        turning = "curl(wind)*dx"
                        step = "abs(jump(k))*dS"
                        """.formatted(MESH_DATA), 3).solved();
        assertThat(posed.objective()).isCloseTo(5 + 7, within(1e-5));
        assertThat(posed.output("turning")).isCloseTo(-4, within(1e-12));
        assertThat(posed.output("step")).isCloseTo(2, within(1e-12));
        assertThatThrownBy(
                        () -> Posed.text(STRETCHED.formatted(MESH_DATA), 1, "given.g.field=f", "control.a.initial=3"))
                .hasMessageContainingAll("no value at x = 3, y = 0", "meshio-zlib.vtu");
    }

    @Test
    void dataNeedReachOnlyAsFarAsTheyAreRead() {
        String text = """
                [mesh]
                box = { size = [1, 1], cells = [3, 3], cell = "tensor" }
                [given]
                g = { file = '%s', field = "g" }
                [state]
                u = { element = "P1", test = "v" }
                [equations]
                weak = "dot(grad(u), grad(v))*dx"
                [[dirichlet]]
                field = "u"
                on = "left"
                value = "g"
                [outputs]
                mean = "u*dx"
                """.formatted(CaseTexts.write(directory.resolve("edge.csv"), "x,y,g\n0,0,1\n0,1,3"));
        assertThat(Posed.text(text, 2).simulated().output("mean")).isCloseTo(2, within(1e-8));
        assertThatThrownBy(() -> Posed.text(text, 2, "dirichlet[0].on=right").simulated())
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(
                        ":4:1", "\"g\" has no value at x = 1, y = ", "edge.csv", "x = 0 to 0, y = 0 to 1");
    }

    @Test
    void aSeriesMustSpanTheTimeAndHasNoSecondRate() {
        String text = """
                [mesh]
                box = { size = [1], cells = [2] }
                [time]
                end = 2
                steps = 2
                scheme = "backward-euler"
                [given]
                q = { file = '%s', field = "q" }
                [state]
                u = { element = "P1", test = "v" }
                [equations]
                weak = "(dt(u) - dtt(q))*v*dx"
                """.formatted(CaseTexts.write(directory.resolve("q.csv"), "t,q\n0,1\n2,3"));
        assertThatThrownBy(() -> Posed.text(text, 1)).hasMessageContaining("no second time derivative");
        assertThatThrownBy(() -> Posed.text(text, 1, "time.end=3"))
                .hasMessageContainingAll("no value at t = 3", "t runs from 0 to 2");
    }

    /** The integral of x - 1.3 over (0, 1 + a) is least where the domain ends at its root. */
    @Test
    void dataStayWhereTheyAreAsTheMeshMoves() {
        Path file = CaseTexts.write(directory.resolve("g.csv"), "x,g\n0,-1.3\n2,0.7");
        assertThat(Posed.text(STRETCHED.formatted(file), 2).solved().output("a"))
                .isCloseTo(0.3, within(1e-6));
    }

    @Test
    void aShapeThatLeavesItsDataIsNoSolution() {
        String text = STRETCHED.formatted(CaseTexts.write(directory.resolve("g.csv"), "x,g\n0,-1.3\n1.2,-0.1"));
        assertThatThrownBy(() -> Posed.text(text, 2, "control.a.initial=0.25"))
                .hasMessageContaining("no value at x = 1.25");
        List<String> faults = List.of(Posed.text(text, 2, "control.a.upper=0.5")
                .solved()
                .ask(worker -> worker.get(MovingDomain.class)
                        .faults(worker.iterate().control())
                        .toArray(String[]::new)));
        assertThat(faults).singleElement().asString().contains("left its data", "x = 1.5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"grid", "scattered", "time"})
    void shapeDerivativesHoldThoseOfTheData(String layout) {
        SplittableRandom random = new SplittableRandom(5);
        boolean timed = layout.equals("time");
        Path file = table(
                timed ? "x,y,t,g" : "x,y,g",
                lattice(timed ? 2 : 6, -0.43, 1.51, timed ? 3 : 2)
                        .map(p -> layout.equals("scattered")
                                ? Arrays.stream(p)
                                        .map(x -> x + random.nextDouble(0.1))
                                        .toArray()
                                : p),
                p -> 2 + Math.sin(2 * p[0] + p[p.length - 1]) * p[1]);
        Posed posed = Posed.text(
                """
                [mesh]
                box = { size = [1, 1], cells = [3, 3] }
                [given]
                g = { file = '%s', field = "g" }
                [state]
                u = { element = "P1", test = "v" }
                [shape]
                moving = "top"
                [equations]
                weak = "(%s*v + g*dot(grad(u), grad(v)))*dx - g*v*ds(right)"
                [[dirichlet]]
                field = "u"
                on = "top"
                value = "g^2"
                [objective]
                minimize = "(u - g)^2*dx"
                """.formatted(file, timed ? "dt(u)" : "u")
                        + (timed ? "[time]\nend = 1\nsteps = 2\nscheme = 'backward-euler'" : ""),
                2);
        TaylorTest.Report report = TaylorTest.run(posed.team);
        assertThat(report.gradient().order()).isCloseTo(2, within(0.1));
        assertThat(report.hessian().order()).isCloseTo(3, within(0.3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"table.csv", "mesh.msh"})
    void aFreeBoundaryDoesNotComeToRestOnTheKinksOfItsData(String name) {
        ToDoubleFunction<double[]> level = p -> (p[1] - 1.1 - 0.15 * Math.sin(3 * p[0])) * (1 + p[1] * p[1]);
        table("x,y,g", lattice(26, -0.5, 2, 2), level);
        List<double[]> nodes = lattice(26, -0.5, 2, 2).toList();
        StringBuilder text = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n676\n");
        IntStream.range(0, 676)
                .forEach(i -> text.append(i + 1 + " " + nodes.get(i)[0] + " " + nodes.get(i)[1] + " 0\n"));
        text.append("$EndNodes\n$Elements\n625\n");
        IntStream.range(1, 650)
                .filter(i -> i % 26 > 0)
                .forEach(i -> text.append(i + " 3 0 " + i + " " + (i + 1) + " " + (i + 27) + " " + (i + 26) + "\n"));
        text.append("$EndElements\n$NodeData\n1\n\"g\"\n1\n0\n3\n0\n1\n676\n");
        IntStream.range(0, 676).forEach(i -> text.append(i + 1 + " " + level.applyAsDouble(nodes.get(i)) + "\n"));
        CaseTexts.write(directory.resolve("mesh.msh"), text + "$EndNodeData\n");
        Posed posed = Posed.text("""
                [mesh]
                box = { size = [1, 1], cells = [6, 6] }
                [given]
                g = { file = '%s', field = "g" }
                [state]
                u = { element = "P1", test = "v" }
                [shape]
                moving = "top"
                sliding = ["left", "right"]
                [equations]
                weak = "(u - g)*v*dx"
                [objective]
                minimize = "u*dx"
                [outputs]
                area = "1*dx"
                """.formatted(directory.resolve(name)), 1, "solver.method=newton-cg");
        posed.converged(ShapeMethod.of(posed.loaded.settings()));
        // The boundary goes to where g is zero.
        assertThat(posed.output("area")).isCloseTo(1.1 + 0.05 * (1 - Math.cos(3)), within(3e-3));
    }

    @Test
    void whatJumpsUnderAMovingMeshIsRefused() {
        String text = STRETCHED.formatted(MESH_DATA);
        assertThatThrownBy(() -> Posed.text(text, 1, "given.g.field=zone"))
                .hasMessageContaining("jumps between its cells");
        assertThatThrownBy(() -> Posed.text(text, 1, "given.g.field=f", "objective.minimize=u*grad(g)[0]*dx"))
                .hasMessageContaining("a derivative of the given field \"g\" may stand only in the outputs");
    }

    private static Stream<double[]> lattice(int lines, double from, double to, int axes) {
        return IntStream.range(0, (int) Math.pow(lines, axes))
                .mapToObj(i -> IntStream.range(0, axes)
                        .map(a -> i / (int) Math.pow(lines, a) % lines)
                        .mapToDouble(line -> from + (to - from) * line / (lines - 1))
                        .toArray());
    }

    private Path table(String header, Stream<double[]> points, ToDoubleFunction<double[]> function) {
        return CaseTexts.write(
                directory.resolve("table.csv"),
                points.map(p -> Arrays.stream(p).mapToObj(x -> x + ",").collect(Collectors.joining())
                                + function.applyAsDouble(p))
                        .collect(Collectors.joining("\n", header + "\n", "")));
    }
}
