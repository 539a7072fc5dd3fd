package org.costate.gmsh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.gmsh.Fixtures.read;
import static org.costate.gmsh.Fixtures.version2;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;
import org.costate.mesh.CellNode;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.Facet;
import org.costate.mesh.Mesh;
import org.costate.mesh.ShapeFunctions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GmshReaderTest {
    private static final double POLYGON = 3 / Math.sqrt(2);
    /** By Archimedes, a parabolic segment has 2/3 of chord times height. Two are added outside, two taken off inside. */
    private static final double WITH_PARABOLAS =
            POLYGON + 2 * (4 - 1) * 2.0 / 3 * 2 * Math.sin(Math.PI / 8) * (1 - Math.cos(Math.PI / 8));

    private static final String SQUARE = "1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "v22", "v22-binary", "v22-parametric", "v22-partitioned", "v40",
                "v41", "v41-binary", "v41-parametric", "v41-partitioned", "v41-partitioned-binary"
            })
    void everyLayoutGivesTheSameMesh(String name) {
        assertIsRing(Fixtures.ring(name));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "triangle6",
                "quadrilateral8",
                "quadrilateral9",
                "tetrahedron10",
                "hexahedron20",
                "hexahedron27",
                "prism15",
                "prism18"
            })
    void secondOrderCellsKeepTheirCurvatureAlsoWhenMirrored(String name) {
        String mirrored = Fixtures.text(name)
                .replaceAll("(?m)^(\\d+) (\\S+ \\S+ \\S+)$", "$1 -$2")
                .replace("--", "");
        for (Mesh mesh : List.of(Fixtures.ring(name), read(mirrored))) {
            assertThat(mesh.curved()).isTrue();
            assertThat(mesh.volume()).isCloseTo(WITH_PARABOLAS, within(1e-8));
            assertThat(mesh.vertexCount()).isEqualTo(mesh.dimension() == 2 ? 6 : 12);
        }
    }

    /** Volumes do not notice a misplaced centre, but a map that should be quadratic in each variable alone does. */
    @ParameterizedTest
    @ValueSource(strings = {"quadrilateral8", "hexahedron20"})
    void missingCentresFollowTheCurvedEdges(String name) {
        Cells cells = Fixtures.ring(name).cells();
        CellType type = cells.type(0);
        ShapeFunctions shapes = new ShapeFunctions(type, 2);
        double[] centre = {0.5, 0.5, 0.5};
        double[] x = new double[2];
        for (int k = 0; k < shapes.count(); k++) {
            x[0] += shapes.value(k, centre) * cells.coordinate(cells.node(0, k), 0);
            x[1] += shapes.value(k, centre) * cells.coordinate(cells.node(0, k), 1);
        }
        assertThat(Math.hypot(x[0], x[1])).isCloseTo(1.5, within(1e-8));
    }

    /** The ring is extruded, so every node of a prism lies above a node of its first triangle. */
    @ParameterizedTest
    @ValueSource(strings = {"prism15", "prism18"})
    void theNodesOfPrismsAreInTheOrderOfTheirType(String name) {
        Cells cells = Fixtures.ring(name).cells();
        ShapeFunctions base = new ShapeFunctions(CellType.PRISM, 2);
        for (int cell = 0; cell < cells.count(); cell++) {
            for (int k = 0; k < base.count(); k++) {
                double[] foot = {CellType.PRISM.coordinate(k, 0), CellType.PRISM.coordinate(k, 1), 0};
                for (int axis = 0; axis < 3; axis++) {
                    double expected = axis == 2 ? CellType.PRISM.coordinate(k, 2) : 0;
                    for (int j = 0; j < base.count(); j++) {
                        expected += base.value(j, foot) * cells.coordinate(cells.node(cell, j), axis);
                    }
                    assertThat(cells.coordinate(cells.node(cell, k), axis)).isCloseTo(expected, within(1e-8));
                }
            }
        }
    }

    @Test
    void tetrahedraPrismsAndHexahedraShareTheirFaces() {
        Mesh mesh = MixedCube.mesh(2);
        assertThat(mesh.cells().distinctTypes()).hasSize(3);
        assertThat(mesh.volume()).isCloseTo(1, within(1e-14));
        assertThat(mesh.exterior())
                .isEqualTo(mesh.boundaries().members(mesh.boundaries().names()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"prism6", "prism18"})
    void keepsCurvesAndPointsButForThoseOffTheCells(String name) {
        Mesh mesh = Fixtures.ring(name);
        assertThat(mesh.curves().counts()).isEqualTo(Map.of("outer edge", 2));
        assertThat(mesh.points().counts()).isEqualTo(Map.of("tip", 1, "centre", 0));
        int tip = mesh.points().members(List.of("tip"))[0];
        assertThat(mesh.cells().coordinate(mesh.cells().node(CellNode.cell(tip), CellNode.node(tip)), 0))
                .isEqualTo(2);
        assertThat(notes(Fixtures.text(name)))
                .singleElement()
                .asString()
                .contains("a point at (0.0, 0.0, 0.0), is no vertex of any cell");
    }

    @Test
    void aLineAcrossAFaceIsNoEdge() {
        String nodes = "1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 1 0 1\n6 0 1 1";
        Mesh mesh = read(version2(nodes, "1 6 0 1 2 3 4 5 6\n2 1 1 7 1 5\n3 1 1 7 4 1\n4 1 1 7 2 2"));
        assertThat(mesh.curves().members(List.of("7")))
                .containsExactly(CellNode.of(0, CellType.PRISM.nodeBetween(0, 3)));
    }

    @Test
    void straightSecondOrderCellsAreOfDegreeOne() {
        Mesh mesh = read(version2(SQUARE + "\n5 0.5 0 0\n6 0.5 0.5 0\n7 0 0.5 0", "1 9 0 1 2 4 5 6 7"));
        assertThat(mesh.curved()).isFalse();
        assertThat(mesh.volume()).isEqualTo(0.5);
    }

    @Test
    void takesFilesAsEditorsAndArchivesLeaveThem() throws IOException {
        String text = Fixtures.text("v41");
        assertIsRing(read("\uFEFF" + text.replace("\n", "\r\n").replace(" 0", "\t 0")));
        assertIsRing(read(text.strip()));
        assertIsRing(read("$Comments\n$Nodes\n$EndComments\n"
                + text.replace("$Nodes", "$Own\n$EndOwner\n$EndOwn\na remark\n$Nodes")
                + "$NodeData\n1\n\"u\"\n$EndNodeData\n"));
        assertIsRing(read(gzip(Fixtures.bytes("v41-binary"))));
    }

    @Test
    void namesMayBeInUtf8OrLatin1() {
        String text = Fixtures.text("v22").replace("outer arc", "entrée");
        assertThat(read(text).boundaries().names()).contains("entrée");
        assertThat(read(text.getBytes(StandardCharsets.ISO_8859_1)).boundaries().names())
                .contains("entrée");
    }

    @Test
    void version20NamesHaveNoDimension() {
        String text = version2(SQUARE, "1 3 1 5 1 2 3 4").replace("2.2", "2")
                + "$PhysicalNames\n1\n5 \"the plate\"\n$EndPhysicalNames\n";
        assertThat(read(text).regions().counts()).isEqualTo(Map.of("the plate", 1));
    }

    @Test
    void readsBigEndianBinary() {
        ByteBuffer out = ByteBuffer.allocate(300).order(ByteOrder.BIG_ENDIAN);
        out.put(ascii("$MeshFormat\n2.2 1 8\n")).putInt(1).put(ascii("\n$EndMeshFormat\n$Nodes\n2\n"));
        out.putInt(7).putDouble(1).putDouble(0).putDouble(0);
        out.putInt(9).putDouble(3.5).putDouble(0).putDouble(0);
        out.put(ascii("\n$EndNodes\n$Elements\n1\n")).putInt(1).putInt(1).putInt(1);
        out.putInt(1).putInt(4).putInt(9).putInt(7).put(ascii("\n$EndElements\n"));
        Mesh mesh = read(out.array());
        assertThat(mesh.volume()).isEqualTo(2.5);
        assertThat(mesh.regions().counts()).isEqualTo(Map.of("4", 1));
    }

    /** Version 4.0 has tags of 4 bytes among its sizes, and a 32-bit Gmsh has sizes of 4 bytes. */
    @ParameterizedTest
    @CsvSource({"4, 8", "4.1, 4", "4.1, 8"})
    void readsBinaryOfEachWidth(String version, int width) {
        boolean early = version.equals("4");
        ByteBuffer out = ByteBuffer.allocate(600).order(ByteOrder.LITTLE_ENDIAN);
        Consumer<long[]> sizes = all -> LongStream.of(all)
                .forEach(size -> out.putLong(out.position(), size).position(out.position() + width));
        out.put(ascii("$MeshFormat\n" + version + " 1 " + width + "\n")).putInt(1);
        out.put(ascii("\n$EndMeshFormat\n$Entities\n"));
        sizes.accept(new long[] {0, 1, 0, 0});
        out.putInt(6).put(new byte[6 * Double.BYTES]);
        sizes.accept(new long[] {1});
        out.putInt(4);
        sizes.accept(new long[] {0});
        out.put(ascii("\n$EndEntities\n$Nodes\n"));
        sizes.accept(early ? new long[] {1, 2} : new long[] {1, 2, 7, 9});
        out.putInt(early ? 6 : 1).putInt(early ? 1 : 6).putInt(0);
        sizes.accept(early ? new long[] {2} : new long[] {2, 7, 9});
        (early ? out.putInt(7) : out).putDouble(1).putDouble(0).putDouble(0);
        (early ? out.putInt(9) : out).putDouble(3.5).putDouble(0).putDouble(0);
        out.put(ascii("\n$EndNodes\n$Elements\n"));
        sizes.accept(early ? new long[] {1, 1} : new long[] {1, 1, 1, 1});
        out.putInt(early ? 6 : 1).putInt(early ? 1 : 6).putInt(1);
        sizes.accept(early ? new long[] {1} : new long[] {1, 1, 9, 7});
        (early ? out.putInt(1).putInt(9).putInt(7) : out).put(ascii("\n$EndElements\n"));
        Mesh mesh = read(out.array());
        assertThat(mesh.volume()).isEqualTo(2.5);
        assertThat(mesh.regions().counts()).isEqualTo(Map.of("4", 1));
    }

    @Test
    void sectionsMayBeRepeated() {
        String first = version2("1 0 0 0\n2 1 0 0\n3 1 1 0", "1 2 1 5 1 2 3");
        Mesh mesh = read(first + version2("4 0 1 0", "2 2 1 5 1 3 4"));
        assertThat(mesh.volume()).isEqualTo(1);
        assertThat(mesh.regions().counts()).isEqualTo(Map.of("5", 2));
        assertIsRing(read(Fixtures.text("v41").repeat(2)));
    }

    @Test
    void mentionsWhatMayNotBeMeant() {
        String whole = version2(SQUARE, "1 2 0 1 2 3\n2 2 0 1 3 4");
        assertThat(notes(whole)).isEmpty();
        assertThat(notes(Fixtures.text("v41-partitioned"))).isEmpty();
        assertThat(notes(version2(SQUARE + "\n5 1 1 0", "1 2 0 1 2 3\n2 2 0 1 5 4")))
                .singleElement()
                .asString()
                .startsWith("a.msh: the mesh is in 2 pieces");
        assertThat(notes(whole + "$PhysicalNames\n1\n2 5 \"plate\"\n$EndPhysicalNames\n"))
                .singleElement()
                .asString()
                .contains("Mesh.SaveAll");
        assertThat(notes(whole + "$Periodic\n0\n$EndPeriodic\n"))
                .singleElement()
                .asString()
                .contains("$Periodic is ignored");
    }

    private static List<String> notes(String text) {
        List<String> notes = new ArrayList<>();
        GmshReader.read(new ByteArrayInputStream(ascii(text)), "a.msh", notes::add);
        return notes;
    }

    @Test
    void takesMixedClockwiseCellsWithSparseNumbersAndAnInteriorBoundary() {
        Mesh mesh = read(version2(
                "10 0 0 3\n5000000000 1 0 3\n30 1 1 3\n40 0 1 3\n2 2 0 3\n77 9 9 9",
                "1 3 2 1 1 10 40 30 5000000000\n2 2 2 1 1 5000000000 2 30\n3 1 2 1 1 30 5000000000\n4 15 2 1 1 2"));
        assertThat(mesh.volume()).isCloseTo(1.5, within(1e-15));
        assertThat(mesh.vertexCount()).isEqualTo(5);
        assertThat(mesh.exterior()).hasSize(5);
        assertThat(mesh.points().counts()).isEqualTo(Map.of("1", 1));
        assertThat(cellsOfBoundary(mesh, "1")).containsExactly(1);
    }

    @Test
    void anInteriorFacetFacesAsItsElementDoesAndCountsOnce() {
        String cells = "1 2 0 1 2 3\n2 2 0 1 3 4\n";
        assertThat(cellsOfBoundary(read(version2(SQUARE, cells + "3 1 1 8 3 1")), "8"))
                .containsExactly(0);
        assertThat(cellsOfBoundary(read(version2(SQUARE, cells + "3 1 1 8 1 3")), "8"))
                .containsExactly(1);
        assertThat(cellsOfBoundary(read(version2(SQUARE, cells + "3 1 1 -8 1 3")), "8"))
                .containsExactly(0);
        assertThat(cellsOfBoundary(read(version2(SQUARE, cells + "3 1 1 8 1 3\n4 1 1 9 3 1")), "8", "9"))
                .containsExactly(1);
        String rod = version2("1 0 0 0\n2 1 0 0\n3 2 0 0", "1 1 0 3 2\n2 1 0 2 1\n3 15 1 8 2");
        assertThat(cellsOfBoundary(read(rod), "8")).containsExactly(1);
    }

    private static int[] cellsOfBoundary(Mesh mesh, String... keys) {
        return IntStream.of(mesh.boundaries().members(List.of(keys)))
                .map(Facet::cell)
                .toArray();
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }

    private static void assertIsRing(Mesh mesh) {
        assertThat(List.of(mesh.dimension(), mesh.cellCount(), mesh.vertexCount()))
                .containsExactly(2, 4, 6);
        assertThat(mesh.volume()).isCloseTo(POLYGON, within(1e-8));
        assertThat(mesh.regions().counts()).isEqualTo(Map.of("ring", 4, "7", 4));
        assertThat(mesh.boundaries().counts()).isEqualTo(Map.of("outer arc", 2, "arcs", 4));
        assertThat(mesh.boundaries().members(List.of("1", "arcs"))).hasSize(4);
        Cells cells = mesh.cells();
        for (int facet : mesh.boundaries().members(List.of("outer arc"))) {
            for (int k = 0; k < 2; k++) {
                int node = cells.node(Facet.cell(facet), CellType.TRIANGLE.facetNode(Facet.side(facet), k));
                assertThat(Math.hypot(cells.coordinate(node, 0), cells.coordinate(node, 1)))
                        .isCloseTo(2, within(1e-12));
            }
        }
    }
}
