package org.costate.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cluster tests ask the same of HDFS and S3. */
class FolderTest {
    @TempDir
    Path temporary;

    private Folder folderWithAFile() {
        Folder folder = Folder.at(temporary.toUri(), Configuration::new);
        folder.write("file", "old");
        return folder;
    }

    @Test
    void aWriteThatFailsLeavesTheOldFileAndSaysWhyInOneLine() {
        Folder folder = folderWithAFile();
        assertThatThrownBy(() -> folder.write("file", out -> {
                    out.writeBytes("half of the new");
                    throw new IOException("quota exceeded\n\tat the server");
                }))
                .hasMessage("cannot write " + temporary.resolve("file") + ": quota exceeded");
        assertThat(folder.list()).containsExactly("file");
        assertThat(temporary.resolve("file")).hasContent("old");
    }

    @Test
    void renamingWhatIsNotThereLeavesTheTarget() {
        Folder folder = folderWithAFile();
        assertThatThrownBy(() -> folder.rename("absent", "file")).isInstanceOf(UncheckedIOException.class);
        assertThat(temporary.resolve("file")).hasContent("old");
    }
}
