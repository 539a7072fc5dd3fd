package org.costate.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.casefile.CaseTexts.POISSON;
import static org.costate.casefile.CaseTexts.load;
import static org.costate.casefile.CaseTexts.local;
import static org.costate.casefile.CaseTexts.write;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.costate.files.Location;
import org.costate.form.Source;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.model.CaseDefinition;
import org.costate.team.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaseFileTest {
    private static final String SENSORS = "[[observations]]\nfield = 'u'\nfile = '%s'\n";

    @TempDir
    Path directory;

    @Test
    void readsEveryTable() {
        write(directory.resolve("s.csv"), "x,y,t,value\n0.5,1,0.25,7\n");
        write(directory.resolve("wind/case.toml"), POISSON.replace("test =", "shape = 'vector', test ="));
        LoadedCase loaded =
                load(directory, POISSON.replace("[mesh]", "[mesh]\nrefine = 2") + SENSORS.formatted("s.csv") + """
                [given]
                w = { run = "wind", field = "u" }
                [define]
                e = "u^2"
                [[constraints]]
                name = "heat"
                value = "f*dx"
                equals = 3
                [outputs]
                e = "e*dx"
                [time]
                end = 2
                steps = 8
                scheme = "crank-nicolson"
                lumped = true
                [continuation]
                parameter = "alpha"
                values = [1, 0.1]
                refine = [0, 1]
                [solver]
                method = "lbfgs"
                tolerance = 1e-6
                max_iterations = 1e3
                """);

        CaseDefinition read = loaded.definition();
        assertThat(read.mesh().box().size()).containsExactly(1, 2.5);
        assertThat(read.mesh().quadrature()).isEqualTo(5);
        assertThat(loaded.mesh().cellCount()).isEqualTo(12);
        assertThat(read.states().get(0).element().degree()).isEqualTo(2);
        assertThat(read.dirichlet().get(0).on()).map(Source::text).containsExactly("left", "2");
        assertThat(read.given().get(0)).extracting("element.degree", "vector").containsExactly(2, true);
        assertThat(read.constraints().get(0))
                .extracting("lower.text", "upper.text")
                .containsExactly("3", "3");
        assertThat(read.observations().get(0).readings().times()).containsExactly(0.25);
        assertThat(read.time())
                .extracting("end", "steps", "scheme", "lumped")
                .containsExactly(2.0, 8, CaseDefinition.Scheme.CRANK_NICOLSON, true);
        assertThat(read.continuation().values()).containsExactly(1, 0.1);
        assertThat(loaded.settings().get(Settings.METHOD)).isEqualTo("lbfgs");
        assertThat(loaded.settings().get(Settings.TOLERANCE)).isEqualTo(1e-6);
        assertThat(loaded.settings().get(Settings.MAX_ITERATIONS)).isEqualTo(1000);
    }

    @Test
    void anExpressionKnowsWhereItsTextBegins() {
        CaseDefinition read = load(directory, POISSON).definition();
        String file = directory.resolve("case.toml").toString();

        assertThat(read.objective().place()).isEqualTo(new Place(file, 19, 13));
        assertThat(read.equations().placeOf(read.equations().text().indexOf("dot")))
                .isEqualTo(new Place(file, 12, 4));
        assertThat(read.states().get(0).name().place()).isEqualTo(new Place(file, 7, 1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [objective]     | [objektive]                  | :18:1:  | did you mean "objective"?
            minimize        | maximize                     | :19:1:  | the negative of the objective
            [[dirichlet]]   | [[neumann]]                  | :14:1:  | boundary integral
            minimize        | minimise                     | :19:1:  | did you mean "minimize"?
            "P2"            | "p2"                         | :7:17:  | did you mean "P2"?
            "P2"            | P2                           | :7:17:  | need quotes
            "P2"            | “P2”                         | :7:17:  | straight quotes
            1e-3            | 0,001                        | :5:10:  | with a point
            1e-3            | nan                          | :5:9:   | must be a number, or an expression
            ', test = "v"'  | ''                           | :7:1:   | state.u lacks the key "test"
            [[dirichlet]]   | [dirichlet]                  | :14:1:  | double brackets
            value = 0       | value = [0, 0]               | :17:9:  | an expression in quotes
            value = 0       | refine = 1                   | :17:1:  | belongs under [mesh]
            [2, 3]          | [2, 0]                       | :3:38:  | mesh.box.cells[1] must be a whole number from 1
            [2, 3]          | [2]                          | :3:34:  | 2 sizes but 1 counts
            ["left", 2]     | []                           | :16:6:  | a group's name
            """)
    void aMistakeIsNamedWithItsPlace(String right, String wrong, String place, String cause) {
        assertThatThrownBy(() -> load(directory, POISSON.replace(right, wrong)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("case.toml" + place, cause);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16LE,false", "UTF-16BE,true", "UTF-16BE,false", "UTF-32LE,true"})
    void everyUnicodeEncodingGivesTheSameCase(String encoding, boolean mark) throws IOException {
        String text = POISSON.replace("Poisson", "Poisson à 20 °C");
        LoadedCase clean = load(directory, text);
        Files.writeString(
                directory.resolve("case.toml"),
                (mark ? "\uFEFF" : "") + text.replace("\n", "\r\n"),
                Charset.forName(encoding));

        assertThat(CaseFile.load(local(directory), List.of()).definition())
                .usingRecursiveComparison()
                .isEqualTo(clean.definition());
    }

    @Test
    void aCodePageIsRefusedOnlyWhereItMatters() throws IOException {
        Path file = directory.resolve("case.toml");
        Files.writeString(file, POISSON.replace("regularisation", "régularisation"), StandardCharsets.ISO_8859_1);
        assertThat(CaseFile.load(local(file), List.of()).definition().title()).isEqualTo("Poisson");

        Files.writeString(file, POISSON.replace("Poisson", "Poissón"), StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> CaseFile.load(local(file), List.of())).hasMessageContainingAll(":1:9:", "UTF-8");
    }

    @Test
    void theStoredTextLoadsFromItsCopiesAlone() throws IOException {
        write(directory.resolve("a b/é.csv"), "x,y,value\n0,0,1\n");
        write(directory.resolve("c/é.csv"), "x,y,value\n0,0,2\n");
        String text = POISSON
                + SENSORS.formatted("../a b/é.csv")
                + SENSORS.formatted("..\\c\\é.csv")
                + SENSORS.formatted("../c/é.csv");
        LoadedCase loaded = load(directory.resolve("case"), text, "parameters.alpha=7");

        Path run = Files.createDirectories(directory.resolve("run/inputs")).getParent();
        for (var input : loaded.inputs().entrySet()) {
            try (InputStream in = input.getValue().open()) {
                Files.copy(in, run.resolve(input.getKey()));
            }
        }
        LoadedCase again = load(run, loaded.text());

        assertThat(loaded.inputs()).containsOnlyKeys("inputs/é.csv", "inputs/2-é.csv");
        assertThat(again.definition().observations())
                .map(o -> o.readings().values()[0])
                .containsExactly(1.0, 2.0, 2.0);
        assertThat(again.text()).isEqualTo(loaded.text()).contains("alpha = 7 # regularisation");
    }

    @Test
    void aMissingFileIsNamedWithItsNearestNeighbour() {
        write(directory.resolve("sensors.csv"), "");
        assertThatThrownBy(() -> load(directory, POISSON + SENSORS.formatted("sensor.csv")))
                .hasMessageContainingAll("case.toml:22:9:", "did you mean \"sensors.csv\"?");
    }

    @Test
    void aFileSentBySparkSubmitIsFoundByItsBaseName() {
        Path sent = write(directory.resolve("else where/s.csv"), "x,y,value\n0,0,4\n");
        System.setProperty("spark.files", sent.toUri().toString());
        try {
            CaseDefinition read = load(directory, POISSON + SENSORS.formatted("../data/s.csv"))
                    .definition();
            assertThat(read.observations().get(0).readings().values()).containsExactly(4);
        } finally {
            System.clearProperty("spark.files");
        }
    }

    @Test
    void pathsAreRelativeToACaseOnAHadoopFileSystem() {
        write(directory.resolve("data/s.csv"), "x,y,value\n0,0,4\n");
        write(directory.resolve("a case/case.toml"), POISSON + SENSORS.formatted("../data/s.csv"));
        Configuration hadoop = new Configuration();
        hadoop.set("fs.viewfs.mounttable.test.link./home", directory.toUri().toString());

        LoadedCase loaded = CaseFile.load(Location.of("viewfs://test/home/a case/case.toml", () -> hadoop), List.of());

        assertThat(loaded.inputs().get("inputs/s.csv").uri()).isEqualTo("viewfs://test/home/data/s.csv");
        assertThat(loaded.definition().observations().get(0).readings().values())
                .containsExactly(4);
        assertThatThrownBy(() -> CaseFile.load(CaseTexts.withHadoop("nofs:///case.toml"), List.of()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("nofs");
    }

    @Test
    void aHugeOrDeeplyNestedFileIsRefused() {
        assertThatThrownBy(() -> load(directory, "#".repeat(CaseDocument.MOST_CHARACTERS + 1)))
                .hasMessageContaining("at most");
        assertThatThrownBy(() -> load(directory, "a = " + "[".repeat(100_000))).isInstanceOf(InputException.class);
    }
}
