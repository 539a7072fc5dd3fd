package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.casefile.CaseFile;
import org.costate.casefile.LoadedCase;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.costate.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TemplatesTest {
    private static final Templates TEMPLATES = new Templates(Path.of("../examples"));

    @TempDir
    Path directory;

    /** A case with {@code [given]} cannot be read before the run that it names has been made. */
    static List<String> selfContained() throws IOException {
        List<String> names = new ArrayList<>();
        for (String name : TEMPLATES.names()) {
            if (!Files.readString(TEMPLATES.examples().resolve(name).resolve(CaseFile.NAME))
                    .contains("[given]")) {
                names.add(name);
            }
        }
        return names;
    }

    @ParameterizedTest
    @MethodSource("selfContained")
    void aCopyIsAValidCaseThatNeedsNoOtherFile(String name) throws IOException {
        TEMPLATES.copy(name, directory);

        LoadedCase loaded = CaseFile.load(CommandLinePaths.of(directory.toString()), List.of());
        Model.of(loaded.definition(), loaded.mesh().dimension()).checkOn(loaded.mesh());
        assertThat(loaded.definition().title()).isEqualTo(TEMPLATES.title(name)).isNotEmpty();
        assertThat(loaded.inputs().values())
                .map(Location::toString)
                .allMatch(path -> Path.of(path).startsWith(directory));
    }

    @Test
    void nothingIsWrittenOverOrBesideAFileOfTheSameName() throws IOException {
        Path mine = Files.writeString(directory.resolve("duct.geo"), "mine");

        assertThatThrownBy(() -> TEMPLATES.copy("duct", directory)).isInstanceOf(InputException.class);
        assertThat(mine).hasContent("mine");
        assertThat(directory.resolve(CaseFile.NAME)).doesNotExist();
        assertThatThrownBy(() -> TEMPLATES.copy("dcut", directory)).hasMessageContaining("did you mean \"duct\"?");
    }
}
