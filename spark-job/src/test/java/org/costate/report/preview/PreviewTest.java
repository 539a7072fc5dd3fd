package org.costate.report.preview;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.apache.hadoop.conf.Configuration;
import org.costate.comm.Threads;
import org.costate.mesh.Box;
import org.costate.mesh.CellType;
import org.costate.part.MeshSource;
import org.costate.part.Part;
import org.costate.part.Piece;
import org.costate.results.SampledFields;
import org.costate.space.DisplayField;
import org.costate.space.NodalColumn;
import org.costate.storage.Folder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PreviewTest {
    /** So many values for each node that a preview has its fewest nodes, 4000. */
    private static final int CROWDED = 1000;

    @TempDir
    Path folder;

    @ParameterizedTest(name = "{0} cells of degree {1} on {2} ranks")
    @CsvSource({
        "40, 2, 3, 81, 81",
        "9000, 1, 2, 2000, 4000",
        "20 10, 2, 3, 861, 861",
        "50 40, 2, 2, 2091, 2091",
        "150 100, 1, 3, 2000, 4000",
        "2000 4, 1, 2, 1000, 4000",
        "4 3 2, 2, 2, 315, 315",
        "24 20 16, 1, 3, 800, 2000",
        "60 60 1, 1, 2, 800, 2000"
    })
    void showsTheWholeBoxAndItsFieldOnFewNodes(String cells, int degree, int ranks, int fewest, int most)
            throws IOException {
        int[] counts =
                Arrays.stream(cells.split(" ")).mapToInt(Integer::parseInt).toArray();
        double[] size = Arrays.copyOf(new double[] {3, 2, 0.5}, counts.length);
        write(new Box(size, counts, false), degree, ranks);

        Map<String, List<ByteBuffer>> mesh = read(Preview.MESH);
        FloatBuffer points = mesh.get("points").get(0).asFloatBuffer();
        int nodes = points.limit() / size.length;
        assertThat(nodes).isBetween(fewest, most);
        assertThat(Preview.isSolid(here())).isEqualTo(size.length == 3);
        double volume = Arrays.stream(size).reduce(1, (a, b) -> a * b);
        // Volumes are added without their signs, so a fold shows as well as a hole.
        assertThat(measure(mesh, points, size.length)).isCloseTo(volume, within(0.1 * volume));

        Map<String, List<ByteBuffer>> fields = read(Preview.FIELDS);
        assertThat(fields.get("field")).hasSize(1);
        double low = fields.get("range").get(0).getDouble(0);
        double high = fields.get("range").get(0).getDouble(Double.BYTES);
        assertThat(high - low).isCloseTo(Arrays.stream(size).sum(), within(1e-9));
        CharBuffer steps = fields.get("steps").get(0).asCharBuffer();
        for (int node = 0; node < nodes; node++) {
            double exact = 7;
            for (int axis = 0; axis < size.length; axis++) {
                exact += points.get(axis * nodes + node);
            }
            assertThat(low + (high - low) * steps.get(node) / 65534).isCloseTo(exact, within(1e-4));
        }
    }

    /** The field is x, plus 5 in the cells beyond x = 1. Thinning moves no vertex by more than the slack. */
    @ParameterizedTest(name = "{0} cells at {1}")
    @CsvSource({
        "30, CELL_NODES, 1e-3",
        "9000, CELLS, 1e-2",
        "12 10, CELLS, 0.25",
        "150 100, CELL_NODES, 0.1",
        "6 3 2, CELL_NODES, 1e-3",
        "24 20 16, CELLS, 0.7"
    })
    void keepsTheJumpOfADiscontinuousField(String cells, DisplayField.Places places, double slack) throws IOException {
        int[] counts =
                Arrays.stream(cells.split(" ")).mapToInt(Integer::parseInt).toArray();
        List<Piece> pieces = MeshSource.of(new Box(Arrays.copyOf(new double[] {3, 2, 2}, counts.length), counts, false))
                .split(3);
        new Threads(3).call(comm -> {
            Part part = pieces.get(comm.rank()).expand(0, 2);
            Preview preview = new Preview(part, comm, CROWDED);
            preview.add(
                    Double.NaN,
                    List.of(SampledFields.state(part, "u", places, (x, centre) -> x[0] + (centre[0] > 1 ? 5 : 0))));
            preview.writeTo(here());
            return true;
        });
        Map<String, List<ByteBuffer>> mesh = read(Preview.MESH);
        Map<String, List<ByteBuffer>> fields = read(Preview.FIELDS);
        FloatBuffer x = mesh.get("points").get(0).asFloatBuffer();
        DoubleBuffer range = fields.get("range").get(0).asDoubleBuffer();
        CharBuffer steps = fields.get("steps").get(0).asCharBuffer();
        double worst = 0;
        for (ByteBuffer shapes : mesh.get("shapes")) {
            for (CharBuffer words = shapes.asCharBuffer(); words.hasRemaining(); ) {
                int nodes = CellType.values()[words.get()].nodeCount(
                        mesh.get("degree").get(0).getChar(0));
                words.position(words.position() + 1);
                double value = 0;
                double jump = 0;
                for (int k = 0; k < nodes; k++) {
                    if (k == 0 || places == DisplayField.Places.CELL_NODES) {
                        value = range.get(0) + (range.get(1) - range.get(0)) * steps.get() / 65534;
                    }
                    jump = k > 0 ? jump : value > 4 ? 5 : 0;
                    worst = Math.max(worst, Math.abs(value - jump - x.get(words.get())));
                }
            }
        }
        assertThat(steps.hasRemaining()).isFalse();
        assertThat(range.get(1)).isGreaterThan(7);
        assertThat(worst).isLessThan(slack);
    }

    /** The field is 7 + x + y + z. */
    private void write(Box box, int degree, int ranks) {
        List<Piece> pieces = MeshSource.of(box).split(ranks);
        new Threads(ranks).call(comm -> {
            Part part = pieces.get(comm.rank()).expand(0, degree);
            double[] values = new double[part.nodeCount()];
            Arrays.fill(values, 7);
            for (int at = 0; at < values.length * part.dimension(); at++) {
                values[at / part.dimension()] += part.cells().coordinates()[at];
            }
            Preview preview = new Preview(part, comm, CROWDED);
            preview.add(
                    Double.NaN,
                    List.of(
                            new DisplayField(NodalColumn.Role.STATE, "u", 1, DisplayField.Places.NODES, values),
                            new DisplayField(NodalColumn.Role.MULTIPLIER, "u", 1, DisplayField.Places.NODES, values)));
            preview.writeTo(here());
            return true;
        });
    }

    private Folder here() {
        return Folder.at(folder.toUri(), Configuration::new);
    }

    private static double measure(Map<String, List<ByteBuffer>> mesh, FloatBuffer points, int dimension) {
        int degree = mesh.get("degree").get(0).getChar(0);
        int nodes = points.limit() / dimension;
        double sum = 0;
        for (ByteBuffer shapes : mesh.get("shapes")) {
            CharBuffer words = shapes.asCharBuffer();
            for (int at = 0; at < words.limit(); at += 2 + CellType.values()[words.get(at)].nodeCount(degree)) {
                if (CellType.values()[words.get(at)].dimension() == dimension) {
                    double[][] e = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
                    for (int k = 0; k < dimension; k++) {
                        for (int axis = 0; axis < dimension; axis++) {
                            e[k][axis] = points.get(axis * nodes + words.get(at + 3 + k))
                                    - points.get(axis * nodes + words.get(at + 2));
                        }
                    }
                    sum += Math.abs(e[0][0] * (e[1][1] * e[2][2] - e[1][2] * e[2][1])
                            - e[0][1] * (e[1][0] * e[2][2] - e[1][2] * e[2][0])
                            + e[0][2] * (e[1][0] * e[2][1] - e[1][1] * e[2][0]));
                }
            }
        }
        return sum / (dimension == 3 ? 6 : dimension);
    }

    private Map<String, List<ByteBuffer>> read(String name) throws IOException {
        Map<String, List<ByteBuffer>> entries = new HashMap<>();
        try (InputStream in = new InflaterInputStream(Files.newInputStream(folder.resolve(name)))) {
            while (in.read() >= 0) {
                entries.computeIfAbsent(UTF_8.decode(piece(in)).toString(), key -> new ArrayList<>())
                        .add(piece(in));
            }
        }
        return entries;
    }

    private static ByteBuffer piece(InputStream in) throws IOException {
        int length = ByteBuffer.wrap(in.readNBytes(Integer.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
        return ByteBuffer.wrap(in.readNBytes(length)).order(ByteOrder.LITTLE_ENDIAN);
    }
}
