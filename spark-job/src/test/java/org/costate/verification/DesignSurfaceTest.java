package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.hadoop.conf.Configuration;
import org.costate.assembly.Discretisation;
import org.costate.design.DesignFiles;
import org.costate.gmsh.MixedCube;
import org.costate.part.MeshSource;
import org.costate.space.Space;
import org.costate.steady.Meshes;
import org.costate.steady.Ranks;
import org.costate.storage.Folder;
import org.costate.team.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** The STL and SVG files of given densities, read back as another program would. */
class DesignSurfaceTest {
    private static final String CASE = """
            title = "A <design> & more"
            [state]
            u = { element = "P1", test = "v" }
            [control]
            a = { element = "%s", initial = "%s", lower = 0, upper = 1 }
            [equations]
            weak = "(dot(grad(u), grad(v)) + u*v - v)*dx + a^3*u*v*dx"
            [objective]
            minimize = "u*dx"
            """;

    /** It changes sides at random from one vertex to the next, which gives every pattern of a cell's corners. */
    private static final String NOISE = "0.5 + 0.4*sin(1000*x*x + 777*x*y + 5000*y)";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"true, P1, 1", "false, P2, 3", "true, DG1, 4"})
    void aPlaneCutsTheCubeExactly(boolean tensor, String element, int ranks) throws IOException {
        write(Posed.on(Ranks.box(3, 3, tensor), CASE.formatted(element, "0.7 - (x + y + z)/4"), ranks));
        assertThat(closedVolume()).isCloseTo(0.8 * 0.8 * 0.8 / 6, within(1e-6));
    }

    @Test
    void aBallOfCellValuesHasItsVolume() throws IOException {
        String ball = "0.85 - sqrt((x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2)";
        write(Posed.on(Ranks.box(3, 14, true), CASE.formatted("P0", "max(0, " + ball + ")"), 2));
        assertThat(closedVolume()).isCloseTo(4 * Math.PI / 3 * Math.pow(0.35, 3), withinPercentage(8));
    }

    @ParameterizedTest
    @CsvSource({"2, true, P1", "2, false, P0", "3, true, P1", "3, true, P0", "3, false, P1"})
    void anyFieldGivesOneClosedSurfaceOnAnyPartitioning(int dimension, boolean tensor, String element)
            throws IOException {
        MeshSource mesh = Meshes.bent(dimension, dimension == 2 ? 12 : 5, tensor, 1);
        String toml = CASE.formatted(element, dimension == 2 ? NOISE : NOISE.replace("5000*y", "5000*y*z + 333*z"));
        write(Posed.on(mesh, toml, 1));
        double alone = closedVolume();
        write(Posed.on(mesh, toml, 5));
        assertThat(closedVolume()).isPositive().isCloseTo(alone, withinPercentage(1e-4));
    }

    @Test
    void cellsOfSeveralTypesJoin() throws IOException {
        write(Posed.on(Meshes.mixed(), CASE.formatted("P1", NOISE), 2));
        assertThat(closedVolume()).isPositive();
        write(Posed.on(
                MeshSource.of(MixedCube.mesh(2)), CASE.formatted("P1", NOISE.replace("5000*y", "5000*y + 333*z")), 3));
        assertThat(closedVolume()).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"P0, 1", "P1, 4"})
    void aDesignEndsWithItsRegion(String element, int ranks) throws Exception {
        String toml = CASE.formatted(element, "1")
                .replace("lower", "on = 'west', lower")
                .replace("u*v*dx", "u*v*dx(west)");
        write(Posed.on(Meshes.squares(0), toml, ranks));
        assertThat(closedVolume()).isCloseTo(0.1, within(1e-6));
        assertThat(svgArea()).isCloseTo(1, within(1e-6));
    }

    @Test
    void thePictureHasAHoleWhereTheLevelPutsIt() throws Exception {
        String ring = "sqrt((x - 0.5)^2 + (y - 0.5)^2)";
        write(Posed.on(Ranks.box(2, 30, false), CASE.formatted("P1", ring), 3, "solver.design_level=0.31"));
        assertThat(svgArea()).isCloseTo(1 - Math.PI * 0.31 * 0.31, within(1e-3));
        assertThat(closedVolume()).isCloseTo(0.1 * svgArea(), within(1e-6));
        assertThat(svg().getElementsByTagName("title").item(0).getTextContent()).isEqualTo("A <design> & more");
    }

    @Test
    void anEmptyDesignIsWarnedOf() throws IOException {
        assertThat(write(Posed.on(Ranks.box(2, 2, true), CASE.formatted("P0", "0.2"), 2)))
                .singleElement()
                .asString()
                .contains("design.stl is empty");
        assertThat(closedVolume()).isZero();
    }

    private List<String> write(Posed posed) {
        Folder out = Folder.at(folder.toUri(), Configuration::new);
        Settings settings = posed.loaded.settings();
        return List.of(posed.ask(worker -> {
            Discretisation discretisation = worker.get(Discretisation.class);
            Space space = discretisation.unknowns().space();
            return new DesignFiles(
                            discretisation,
                            space.part(),
                            discretisation.iterates().fields(worker.iterate()),
                            settings)
                    .writeTo(out, DesignFiles.names(space.model(), settings))
                    .toArray(String[]::new);
        }));
    }

    /** By the divergence theorem. Fails unless each edge is passed once in each direction. */
    private double closedVolume() throws IOException {
        ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("design.stl")))
                .order(ByteOrder.LITTLE_ENDIAN);
        int count = file.getInt(80);
        assertThat(file.capacity()).isEqualTo(84 + 50 * count);
        Set<List<List<Double>>> edges = new HashSet<>();
        double volume = 0;
        for (int triangle = 0; triangle < count; triangle++) {
            List<List<Double>> p = new ArrayList<>();
            for (int at = 84 + 50 * triangle + 12; p.size() < 3; at += 12) {
                p.add(List.of(
                        (double) file.getFloat(at), (double) file.getFloat(at + 4), (double) file.getFloat(at + 8)));
            }
            for (int k = 0; k < 3; k++) {
                edges.add(List.of(p.get(k), p.get((k + 1) % 3)));
                volume += p.get(0).get(k)
                        * (p.get(1).get((k + 1) % 3) * p.get(2).get((k + 2) % 3)
                                - p.get(1).get((k + 2) % 3) * p.get(2).get((k + 1) % 3))
                        / 6;
            }
        }
        assertThat(edges.size()).isEqualTo(3 * count);
        assertThat(edges.stream().filter(edge -> !edges.contains(List.of(edge.get(1), edge.get(0)))))
                .isEmpty();
        return volume;
    }

    private Document svg() throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("design.svg").toFile());
    }

    /** By the shoelace formula, in which a hole counts as negative. */
    private double svgArea() throws Exception {
        String path = ((Element) svg().getElementsByTagName("path").item(0)).getAttribute("d");
        double area = 0;
        for (String loop : path.strip().split("Z", -1)) {
            double[] xy = Arrays.stream(loop.split("[ML\\s]+", -1))
                    .filter(word -> !word.isEmpty())
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            for (int k = 0; k < xy.length; k += 2) {
                area += (xy[k] * xy[(k + 3) % xy.length] - xy[k + 1] * xy[(k + 2) % xy.length]) / 2;
            }
        }
        return area;
    }
}
