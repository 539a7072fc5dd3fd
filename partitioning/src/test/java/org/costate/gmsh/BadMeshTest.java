package org.costate.gmsh;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.costate.gmsh.Fixtures.read;
import static org.costate.gmsh.Fixtures.version2;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.costate.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadMeshTest {
    /** With these nodes, the first element is on line 14. */
    private static final String NODES = "1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 2 0 0";

    @Test
    void namesTypesThatWeLack() {
        refuses(version2(NODES, "1 7 0 1 2 3 4 5"), "a.msh:14: element type 7, a pyramid, is not supported");
        refuses(version2(NODES, "1 2 0 1 2 3\n2 140 0 1"), "a.msh:15: element type 140 is not supported");
    }

    @Test
    void namesBadCells() {
        refuses(
                version2(NODES, "8 3 0 1 2 4 3"),
                "a.msh:14: element 8, a quadrilateral at (0.0, 0.0, 0.0), is tangled");
        refuses(version2(NODES, "1 2 0 1 2 3\n9 2 0 1 2 5"), "a.msh:15: element 9, a triangle", "is flat");
        refuses(version2(NODES, "1 3 0 1 2 3 3"), "a.msh:14:", "is collapsed");
        refuses(version2(NODES, "1 2 0 1 2 3\n2 2 0 2 1 4"), "a.msh:15:", "overlaps a neighbour");
        refuses(version2(NODES + "\n6 0.5 0.8 0\n7 0.5 0.5 0\n8 0 0.5 0", "1 9 0 1 2 4 6 7 8"), "a.msh:17:", "tangled");
    }

    @Test
    void refusesATriangleAgainstAQuadrilateral() {
        String nodes = "1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 1 0 1\n6 0 1 1\n7 0 -1 0";
        refuses(
                version2(nodes, "1 6 0 1 2 3 4 5 6\n2 4 0 1 2 4 7"),
                "a.msh:16: element 1, a prism",
                "lies against a triangular face");
    }

    @Test
    void namesBadNodes() {
        refuses(version2(NODES, "1 2 0 1 2 6"), "a.msh:14: element 1 has node 6");
        refuses(version2(NODES + "\n2 3 0 0", "1 2 0 1 2 3"), "a.msh:11: node 2 is listed twice");
        refuses(version2("1 NaN 0 0", ""), "a.msh:6: node 1 has the coordinate NaN");
        refuses(version2("1 0,5 0 0", ""), "a.msh:6: expected a number in $Nodes, but found \"0,5\"");
    }

    @Test
    void explainsMeshesWhoseCellsWereNotSaved() {
        refuses(version2(NODES, "1 15 0 1"), "a.msh: the file has no cells");
        refuses(version2(NODES + "\n6 0 0 1", "1 2 0 1 2 6"), "a.msh:15:", "xy plane", "physical group");
        refuses(version2(NODES, "1 2 0 1 2 3\n2 1 1 4 2 5"), "a.msh:15: element 2, a line", "no side of any cell");
    }

    @Test
    void namesOtherFormats() {
        refuses("", "not a Gmsh mesh");
        refuses("Point(1) = {0, 0, 0};", "a.msh:1: this is not a Gmsh mesh");
        refuses("$NOD\n", "version 1");
        refuses("$MeshFormat\n3 0 8\n", "a.msh:2: version 3.0");
        refuses(Fixtures.text("v22") + version2(NODES, "1 2 0 1 2 3"), "node 1 is listed twice");
    }

    @Test
    void believesNoCount() {
        String text = version2(NODES, "1 2 0 1 2 3");
        refuses(text.replace("$Nodes\n5", "$Nodes\n99999999999"), "a.msh:5: the file claims 99999999999 nodes");
        refuses(text.replace("$Elements\n1", "$Elements\n-1"), "a.msh:13: the file claims -1 elements");
        refuses(text.replace("$Nodes\n5", "$Nodes\n500000"), "a.msh:11:", "less than its header says");
        refuses(text.replace("$Nodes\n5", "$Nodes\n4"), "a.msh:10: expected $EndNodes");
        refuses(text.replace("1 1 0", "1".repeat(5000)), "a.msh:8:", "longer than");
    }

    @ParameterizedTest
    @ValueSource(strings = {"v22", "v22-binary", "v40", "v41", "v41-binary"})
    void everyTruncationIsCalledThat(String name) {
        byte[] whole = Fixtures.bytes(name);
        int end = new String(whole, StandardCharsets.ISO_8859_1).indexOf("$EndElements") + "$EndElements".length();
        for (int length = "$MeshFormat".length(); length < end; length++) {
            refuses(Arrays.copyOf(whole, length), "truncated");
        }
    }

    @Test
    void damagedArchivesAreBadInput() throws IOException {
        byte[] packed = GmshReaderTest.gzip(Fixtures.bytes("v41"));
        for (int length = 2; length < packed.length; length++) {
            refuses(Arrays.copyOf(packed, length), "truncated");
        }
        packed[packed.length - 6] ^= 1;
        refuses(packed, "damaged");
    }

    @Property(tries = 600, seed = "1")
    void changedBytesCrashNothing(@ForAll long seed) {
        String[] names = {
            "v22", "v22-binary", "v40", "v41-partitioned", "v41-binary", "triangle6", "hexahedron20", "prism18"
        };
        SplittableRandom random = new SplittableRandom(seed);
        byte[] bytes = Fixtures.bytes(names[random.nextInt(names.length)]);
        for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
            bytes[random.nextInt(bytes.length)] = bytes[random.nextInt(bytes.length)];
        }
        assertThatCode(() -> GmshFuzzer.fuzzerTestOneInput(bytes)).doesNotThrowAnyException();
    }

    @Property(tries = 600, seed = "2")
    void extremeNumbersCrashNothing(@ForAll long seed) {
        String[] names = {"v22", "v22-parametric", "v40", "v41-partitioned", "quadrilateral8", "tetrahedron10", "prism6"
        };
        String[] numbers =
                "0 -1 1 2 3 4 5 15 17 2147483647 -2147483648 4294967296 1e308 -1e150 1e-320 -0.0".split(" ", -1);
        SplittableRandom random = new SplittableRandom(seed);
        String[] words = Fixtures.text(names[random.nextInt(names.length)]).split("(?<=\\s)|(?=\\s)", -1);
        for (int changes = random.nextInt(1, 5); changes > 0; changes--) {
            int at = random.nextInt(words.length);
            words[at] = words[at].matches("[-0-9].*") ? numbers[random.nextInt(numbers.length)] : words[at];
        }
        byte[] bytes = String.join("", words).getBytes(StandardCharsets.UTF_8);
        assertThatCode(() -> GmshFuzzer.fuzzerTestOneInput(bytes)).doesNotThrowAnyException();
    }

    private static void refuses(String text, String... words) {
        refuses(text.getBytes(StandardCharsets.UTF_8), words);
    }

    private static void refuses(byte[] bytes, String... words) {
        assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> read(bytes))
                .withMessageContainingAll(words);
    }
}
