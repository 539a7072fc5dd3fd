package org.costate.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.costate.comm.Threads;
import org.costate.gmsh.GmshReader;
import org.costate.mesh.Cells;
import org.costate.mesh.Jacobians;
import org.costate.mesh.Mesh;
import org.costate.part.MeshSource;
import org.costate.part.Part;
import org.costate.part.Piece;
import org.costate.steady.Meshes;
import org.costate.storage.Folder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShapeMeshTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"2, false, 1", "2, true, 2", "3, false, 2", "3, true, 2"})
    void readsBackAsTheSameMesh(int dimension, boolean tensor, int degree) throws IOException {
        MeshSource source = Meshes.bent(dimension, 2, tensor, degree);
        Part whole = source.split(1).get(0).expand(0, 1);
        Mesh read = written(source, 3);
        assertThat(read.curved()).isEqualTo(degree == 2);
        assertThat(read.cells().nodeCount()).isEqualTo(whole.nodeCount());
        assertThat(volume(read.cells())).isCloseTo(volume(whole.cells()), within(1e-13));
        assertThat(read.boundaries().counts()).isEqualTo(whole.boundaries().counts());
    }

    @Test
    void keepsGroupsOfPointsAndCurves() throws IOException {
        Mesh first = GmshReader.read(new ByteArrayInputStream("""
                $MeshFormat
                2.2 0 8
                $EndMeshFormat
                $PhysicalNames
                3
                0 4 "tip"
                1 5 "sharp edge"
                3 7 "steel"
                $EndPhysicalNames
                $Nodes
                5
                1 0 0 0
                2 1 0 0
                3 0 1 0
                4 0 0 1
                5 0 0 -1
                $EndNodes
                $Elements
                4
                1 15 2 4 1 2
                2 1 2 5 1 1 3
                3 4 2 7 1 1 2 3 4
                4 4 2 8 2 1 3 2 5
                $EndElements
                """.getBytes(StandardCharsets.UTF_8)), "two.msh");
        Mesh read = written(MeshSource.of(first), 2);
        assertThat(read.points().names()).containsExactly("tip");
        assertThat(read.curves().counts()).isEqualTo(Map.of("sharp edge", 1));
        assertThat(read.regions().counts()).isEqualTo(Map.of("steel", 1, "8", 1));
    }

    private Mesh written(MeshSource source, int ranks) throws IOException {
        List<Piece> pieces = source.split(ranks);
        RunDirectory directory = new RunDirectory(Folder.at(folder.toUri(), Configuration::new));
        new Threads(ranks).call(comm -> {
            ShapeMesh.write(directory, pieces.get(comm.rank()).expand(0, 2), comm);
            return true;
        });
        try (InputStream in = Files.newInputStream(folder.resolve(RunDirectory.SHAPE))) {
            return GmshReader.read(in, RunDirectory.SHAPE);
        }
    }

    private static double volume(Cells cells) {
        return IntStream.range(0, cells.count())
                .mapToDouble(new Jacobians(cells)::volume)
                .sum();
    }
}
