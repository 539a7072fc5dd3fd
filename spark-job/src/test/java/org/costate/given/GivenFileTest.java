package org.costate.given;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.costate.casefile.CaseTexts;
import org.costate.data.Jet;
import org.costate.input.InputException;
import org.costate.storage.Column;
import org.costate.storage.Folder;
import org.costate.storage.ParquetOutput;
import org.costate.storage.RowGroup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GivenFileTest {
    private final List<String> notes = new ArrayList<>();

    @TempDir
    Path directory;

    /** A square and two triangles, with f = 1 + 2x + 3y, wind = (y, -x) and a zone, as VTK 9 and meshio 5 wrote them. */
    static List<Path> written() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/given"))) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("written")
    void readsPointAndCellDataInEveryEncoding(Path file) {
        assertThat(at(read(file, false, "f"), 1.25, 0.5)).containsExactly(new double[] {5}, within(1e-12));
        assertThat(at(read(file, false, "wind"), 0.25, 0.5)).containsExactly(new double[] {0.5, -0.25}, within(1e-12));
        GivenFile zone = read(file, false, "zone");
        assertThat(zone.continuous()).isFalse();
        assertThat(at(zone, 0.9, 0.5)).containsExactly(5);
        assertThat(at(zone, 1.1, 0.5)).containsExactly(7);
        assertThat(notes).isEmpty();
        assertThatThrownBy(() -> read(file, false, "wnd")).hasMessageContaining("did you mean \"wind\"");
    }

    @ParameterizedTest
    @MethodSource("written")
    void aDamagedFileIsReadOrRefusedAsBadInput(Path file) throws IOException {
        byte[] whole = Files.readAllBytes(file);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < Integer.getInteger("trials", 25); trial++) {
            byte[] bytes = trial % 5 == 0 ? Arrays.copyOf(whole, 1 + random.nextInt(whole.length)) : whole.clone();
            bytes[random.nextInt(bytes.length)] =
                    (byte) (trial % 2 == 0 ? '0' + random.nextInt(10) : random.nextInt(128));
            try {
                read(Files.write(directory.resolve("damaged"), bytes), false, "f")
                        .interpolant()
                        .evaluate(new double[] {1.25, 0.5}, new Jet(2, 1));
            } catch (InputException refused) {
                assertThat(refused).hasMessageContaining("damaged");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t,q\n0,1\n10,3\n4,2.5\n",
                "Logger 7\n\nTime (s);T (K);q (W/m2)\n0;300;1\n2;301;\n4;302;2,5\n4;302;2,5\n10;303;3\n",
                "# t q\n0 1\n4 2.5\n10 3\n",
                "z,T,time,Q\n2,1,0,1\n2,5,4,2.5\n2,2,10,3"
            })
    void aTimeSeriesIsLinearBetweenItsRows(String text) {
        GivenFile series = read(table(text), true, "q");
        assertThat(series.axes()).containsExactly(3);
        assertThat(at(series, 7)).containsExactly(2.75);
    }

    @Test
    void aCapitalTBesideCoordinatesIsNoTime() {
        Path file = table("x,T,k\n0,300,1\n1,400,3\n");
        assertThat(at(read(file, true, "k"), 0.5)).containsExactly(2);
        assertThat(at(read(file, true, "T", "k"), 0.5)).containsExactly(350, 2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "t,q/0,1/5,2/5,3 | true | d.csv:4: the time 5.0 has the value 3.0 here, and 2.0 on line 3",
                "x,y,q/0,0,1/0,0,2 | true | d.csv:3: the point [0.0, 0.0] has the value 2.0",
                "x,t,q/0,0,1/0,1,2 | false | d.csv:3: t is 1.0 here and 0.0 above, but the case has no [time]",
                "x,y,z,q/0,0,0,1/0,0,1,2 | false | d.csv:3: z is 1.0 here and 0.0 above, but the mesh is 2D",
                "t,q/0,1 | false | d.csv:1: this table varies with t, but the case has no [time]",
                "depth,q/0,1 | false | d.csv:1: the table needs a column t, or coordinates",
                "t,qq/0,1 | true | there is no column \"q\"; is it \"qq\"?",
                "t,q/0,1/,2 | true | d.csv:3: t is missing",
                "t,q/0,1/1,2 W | true | d.csv:3: q is \"2 W\", which is not a number",
                "t,q/0,/1,NA | true | none of the 2 rows has a value"
            })
    void namesTheLineAndTheCause(String text, boolean timed, String message) {
        assertThatThrownBy(() -> read(table(text.replace('/', '\n')), timed, "q"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aLargeGridStaysInItsFileUntilABlockIsNeeded() throws IOException {
        double[] xs = IntStream.range(0, 30).asDoubleStream().toArray();
        List<RowGroup> groups = IntStream.range(0, 40)
                .mapToObj(y -> new RowGroup(
                        xs.length,
                        List.of(
                                new Column.Doubles(
                                        "k", Arrays.stream(xs).map(x -> x * y).toArray()),
                                new Column.Constant("y", Column.Type.DOUBLE, (double) y),
                                new Column.Doubles("x", xs))))
                .toList();
        ParquetOutput.write(Folder.at(directory.toUri(), Configuration::new), "grid", groups);
        GivenFile grid = GivenTable.read(request(directory.resolve("grid"), false, "k"), 100);
        grid.interpolant().expect(new double[] {3, 8, 20, 25});
        assertThat(at(grid, 28.5, 1.25)).containsExactly(28.5 * 1.25);
        Files.delete(directory.resolve("grid"));
        assertThat(at(grid, 3.5, 24.25)).containsExactly(3.5 * 24.25);
        assertThatThrownBy(() -> at(grid, 1, 39)).hasMessageContaining("an executor cannot find this file");
    }

    @Test
    void aLargeTableThatIsNoGridIsReadAgainAsScatteredPoints() {
        GivenFile points = GivenTable.read(request(table("x,y,k\n0,0,1\n1,0,2\n0,1,3\n0.7,0.6,2.9"), false, "k"), 2);
        assertThat(at(points, 0.2, 0.3)).containsExactly(new double[] {1.8}, within(1e-12));
    }

    private Path table(String text) {
        return CaseTexts.write(directory.resolve("d.csv"), text);
    }

    private GivenFile read(Path file, boolean timed, String... fields) {
        return GivenFile.read(request(file, timed, fields));
    }

    private GivenFile.Request request(Path file, boolean timed, String... fields) {
        return new GivenFile.Request(CaseTexts.withHadoop(file.toString()), List.of(fields), 2, timed, notes::add);
    }

    private static double[] at(GivenFile field, double... point) {
        Jet jet = new Jet(point.length, field.width());
        assertThat(field.interpolant().evaluate(point, jet)).isTrue();
        return IntStream.range(0, field.width())
                .mapToDouble(c -> jet.get(c, -1, -1))
                .toArray();
    }
}
