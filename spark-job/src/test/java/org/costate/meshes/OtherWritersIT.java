package org.costate.meshes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.gmsh.Fixtures;
import org.costate.mesh.Group;
import org.costate.mesh.Mesh;
import org.costate.results.Python;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Gmsh and meshio write the fixtures in other formats, which must hold the same meshes. */
class OtherWritersIT {
    private static final String CONVERT = """
            import meshio, sys
            for stem in sys.argv[1:]:
                mesh = meshio.read(stem + ".msh", "gmsh")
                mesh = meshio.Mesh(mesh.points, mesh.cells, cell_data=mesh.cell_data)
                mesh.write(stem + ".vtu")
                mesh.write(stem + "-ascii.vtu", binary=False)
                mesh.write(stem + ".xdmf")
                mesh.write(stem + "-xml.xdmf", data_format="XML")
                mesh.write(stem + "-binary.xdmf", data_format="Binary")
            print("done")
            """;

    @TempDir
    Path folder;

    @Test
    void meshioWritesVtuAndXdmf() throws Exception {
        Python.assumeModules("meshio, h5py");
        List<String> names = List.of(
                "v41",
                "triangle6",
                "quadrilateral8",
                "quadrilateral9",
                "tetrahedron10",
                "prism6",
                "hexahedron20",
                "hexahedron27");
        List<String> stems = new ArrayList<>();
        for (String name : names) {
            stems.add(fixture(name).toString().replace(".msh", ""));
        }
        assertThat(Python.run(CONVERT, stems.toArray(String[]::new))).endsWith("done");
        for (String name : names) {
            for (String ending : List.of(".vtu", "-ascii.vtu", ".xdmf", "-xml.xdmf", "-binary.xdmf")) {
                Mesh mesh = same(name, name + ending);
                for (Group group : read(name + ".msh").boundaries().all()) {
                    // Of an entity in several groups, meshio keeps the first.
                    if (mesh.boundaries().has("" + group.number())) {
                        assertThat(group.members()).contains(mesh.boundaries().members(List.of("" + group.number())));
                    }
                }
                assertThat(mesh.boundaries().all()).isNotEmpty();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "v41, su2",
        "prism6, su2",
        "v41, inp",
        "triangle6, inp",
        "quadrilateral8, inp",
        "tetrahedron10, inp",
        "prism15, inp",
        "hexahedron20, inp"
    })
    void gmshWritesAbaqusAndSu2(String name, String ending) throws Exception {
        gmsh(fixture(name), name + "." + ending);
        Map<String, Integer> counts =
                same(name, name + "." + ending).boundaries().counts();
        read(name + ".msh")
                .boundaries()
                .counts()
                .forEach((group, count) -> assertThat(counts).containsEntry(group.replace(' ', '_'), count));
    }

    /** The conversions that the message about an unknown format advises. */
    @ParameterizedTest
    @ValueSource(strings = {"med", "bdf", "vtk", "mesh"})
    void theAdviceForOtherFormatsWorks(String ending) throws Exception {
        Python.assumeModules("meshio");
        Path other = folder.resolve("other." + ending);
        if (ending.equals("med")) {
            Python.run(
                    "import meshio, sys; m = meshio.read(sys.argv[1], 'gmsh'); meshio.Mesh(m.points, m.cells_dict).write(sys.argv[2])",
                    fixture("v41").toString(),
                    other.toString());
        } else {
            gmsh(fixture("v41"), "other." + ending);
        }
        boolean byGmsh = ending.equals("bdf");
        assertThatThrownBy(() -> read("other." + ending))
                .hasMessageContaining(byGmsh ? "gmsh FILE -save" : "meshio convert");
        if (byGmsh) {
            gmsh(other, "mesh.msh");
        } else {
            Python.run(
                    "import meshio._cli; meshio._cli.main()",
                    "convert",
                    other.toString(),
                    folder.resolve("mesh.vtu").toString());
        }
        same("v41", byGmsh ? "mesh.msh" : "mesh.vtu");
    }

    private Mesh same(String original, String file) {
        Mesh expected = read(original + ".msh");
        Mesh mesh = read(file);
        assertThat(mesh.cellCount()).as(file).isEqualTo(expected.cellCount());
        assertThat(mesh.vertexCount()).as(file).isEqualTo(expected.vertexCount());
        // Nastran's fields have eight characters.
        assertThat(mesh.volume()).as(file).isCloseTo(expected.volume(), within(1e-5));
        return mesh;
    }

    private Mesh read(String name) {
        return MeshFile.read(MeshFileTest.location(folder.resolve(name)), note -> {})
                .mesh();
    }

    private Path fixture(String name) throws IOException {
        return Files.write(folder.resolve(name + ".msh"), Fixtures.bytes(name));
    }

    private Path gmsh(Path from, String to) throws IOException, InterruptedException {
        assumeTrue(Files.exists(Path.of("/usr/bin/gmsh")), "gmsh must be installed");
        Process process = new ProcessBuilder(
                        "/usr/bin/gmsh",
                        from.toString(),
                        "-save",
                        "-o",
                        folder.resolve(to).toString())
                .redirectErrorStream(true)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
        return folder.resolve(to);
    }
}
