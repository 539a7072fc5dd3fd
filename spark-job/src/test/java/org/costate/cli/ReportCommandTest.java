package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandTest {
    @TempDir
    Path folder;

    @Test
    void reportsOnAStoredRunWithOrWithoutItsSummary() throws IOException {
        FileUtils.copyDirectory(new File("src/test/resources/stored/format-1"), folder.toFile());
        Path report = folder.resolve("report.html");

        assertThat(Ending.of("report", folder))
                .isEqualTo(new Ending(0, "Wrote " + report + System.lineSeparator(), ""));
        assertThat(Files.readString(report).contains("id=\"summary\"")).isTrue();

        Files.delete(folder.resolve("summary.json"));
        assertThat(Ending.of("report", folder).status()).isZero();
        assertThat(Files.readString(report).contains("id=\"summary\"")).isFalse();
    }

    @Test
    void refusesAnyOtherDirectory() throws IOException {
        Path own = Files.writeString(folder.resolve("report.html"), "mine");
        Ending ending = Ending.of("report", folder);
        assertThat(ending.status()).isEqualTo(2);
        assertThat(ending.err()).contains("not the directory of a run");
        assertThat(own).hasContent("mine");
    }
}
