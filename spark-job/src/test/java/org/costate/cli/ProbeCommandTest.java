package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.costate.comm.Threads;
import org.costate.gmsh.MixedCube;
import org.costate.part.MeshSource;
import org.costate.part.Part;
import org.costate.part.Piece;
import org.costate.results.RunDirectory;
import org.costate.results.Solution;
import org.costate.results.VtuArray;
import org.costate.space.DisplayField.Places;
import org.costate.storage.Folder;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Samples polynomials that the elements hold exactly, on tetrahedra, prisms and hexahedra in three pieces. */
class ProbeCommandTest {
    @TempDir
    static Path run;

    @BeforeAll
    static void write() {
        List<Piece> pieces = MeshSource.of(MixedCube.mesh(2)).split(3);
        RunDirectory directory = new RunDirectory(Folder.at(run.toUri(), Configuration::new));
        new Threads(3).call(comm -> {
            Part part = pieces.get(comm.rank()).expand(0, 2);
            double[] vector = new double[3 * part.nodeCount()];
            Arrays.setAll(vector, at -> part.coordinate(at / 3, at % 3) * part.coordinate(at / 3, 0));
            double[] onFloor = new double[part.nodeCount()];
            Arrays.setAll(onFloor, node -> part.coordinate(node, 2) == 0 ? part.coordinate(node, 1) : Double.NaN);
            Solution.write(
                    directory,
                    part,
                    List.of(new VtuArray("u", 3, Places.NODES, vector), new VtuArray("T", 1, Places.NODES, onFloor)),
                    comm);
            return true;
        });
    }

    @Test
    void aLineHasExactValuesInsideAndNoneOutside() {
        Ending ending = Ending.of(
                "probe", run, "--from", "-0.11,0.3,0.2", "--to", "0.99,0.85,0.75", "--samples", 23, "--field", "u");
        assertThat(ending.out()).startsWith("x,y,z,distance,u_x,u_y,u_z\n");
        assertThat(ending.err()).contains("3 of 23 points are outside");
        assertThat(rows(ending.out())).hasSize(23).allSatisfy(row -> {
            assertThat(row[3]).isCloseTo((row[0] + 0.11) * Math.sqrt(1.5), within(1e-12));
            for (int axis = 0; axis < 3; axis++) {
                assertThat(row[4 + axis]).isCloseTo(row[0] < 0 ? Double.NaN : row[0] * row[axis], within(1e-10));
            }
        });
    }

    @Test
    void aGridSpansTheMeshAndAFieldOnABoundaryHasValuesThereAlone() {
        List<double[]> rows =
                rows(Ending.of("probe", run, "--grid", "4,6,2", "--field", "T").out());
        assertThat(rows)
                .hasSize(48)
                .allSatisfy(row -> assertThat(row[3]).isCloseTo(row[2] == 0 ? row[1] : Double.NaN, within(1e-8)));
        assertThat(rows.get(47)).startsWith(1, 1, 1);
    }

    @Test
    void parquetFromOneProbeGivesThePointsOfAnother(@TempDir Path folder) {
        Path file = folder.resolve("grid.parquet");
        assertThat(Ending.of("probe", run, "--grid", "2,3,1", "--out", file).out())
                .contains("Wrote 6 rows");
        assertThat(Ending.of("probe", run, "--points", file).out())
                .isEqualTo(Ending.of("probe", run, "--grid", "2,3,1").out());
    }

    @Test
    void aSeriesHasRowsForEachTimeOrForTheNearest() throws IOException {
        Path series = Files.writeString(
                run.resolve("other.pvd"),
                "<DataSet timestep=\"0.0\" file=\"solution.pvtu\"/><DataSet timestep=\"2.5\" file=\"solution.pvtu\"/>");
        assertThat(rows(Ending.of("probe", series, "--grid", "1,1,1").out()))
                .extracting(row -> row[3])
                .containsExactly(0.0, 2.5);
        assertThat(Ending.of("probe", series, "--grid", "1,1,1", "--time", 2, "--field", "T")
                        .out())
                .isEqualTo("x,y,z,t,T_\n0.5,0.5,0.5,2.5,\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--grid 2,2|the mesh is 3D, so give 3 numbers",
                "--grid 9999,9999,9999|from 1 to 10000000 samples",
                "--from 0,0,0|give a line by --from and --to",
                "--grid 1,1,1 --field uu|did you mean \"u\"?",
                "--grid 1,1,1 --time 1|no times to choose from",
                "--grid 1,1,1 --out a.xlsx|must end in .csv or .parquet"
            })
    void mistakesAreNamed(String options, String message) {
        Ending ending = Ending.of(Stream.concat(Stream.of("probe", run), Stream.of(options.split(" ", -1)))
                .toArray());
        assertThat(ending.status()).isEqualTo(2);
        assertThat(ending.err()).contains(message);
    }

    private static List<double[]> rows(String csv) {
        return csv.lines()
                .skip(1)
                .map(line -> Stream.of(line.split(",", -1))
                        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                        .toArray())
                .toList();
    }
}
