package org.costate.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetTest {
    private static Folder folder(Path path) {
        return Folder.at(path.toUri(), Configuration::new);
    }

    @Property(tries = 25, seed = "1")
    void everyValueComesBack(@ForAll @Size(min = 1, max = 300) long[] bits, @ForAll int constant) throws IOException {
        double[] numbers =
                Arrays.stream(bits).mapToDouble(Double::longBitsToDouble).toArray();
        Folder folder = folder(Files.createTempDirectory("é: [a]"));
        List<Column> columns = List.of(
                new Column.Longs("bits", bits),
                new Column.Doubles("numbers", numbers),
                new Column.Constant("constant", Column.Type.INT, constant),
                new Column.Constant("text", Column.Type.TEXT, "ω" + constant),
                new Column.Constant("nothing", Column.Type.DOUBLE, null));
        ParquetOutput.write(folder, "table", List.of(new RowGroup(bits.length, columns)));
        List<long[]> groups = new ArrayList<>();
        ParquetInput.read(folder, "table", rows -> {
            groups.add(rows.longs("bits"));
            assertThat(Arrays.equals(rows.doubles("numbers"), numbers)).isTrue();
            assertThat(rows.constantInt("constant")).isEqualTo(constant);
            assertThat(rows.constantText("text")).isEqualTo("ω" + constant);
            assertThat(Arrays.stream(rows.doubles("nothing")).allMatch(Double::isNaN))
                    .isTrue();
        });
        assertThat(groups).containsExactly(bits);
        assertThat(folder.list()).containsExactly("table");
        folder.delete("");
    }

    @Test
    void aChangedByteIsNoticed(@TempDir Path path) throws IOException {
        ParquetOutput.write(
                folder(path), "table", List.of(new RowGroup(1000, List.of(new Column.Doubles("a", new double[1000])))));
        byte[] bytes = Files.readAllBytes(path.resolve("table"));
        bytes[4000] = 1;
        Files.write(path.resolve("table"), bytes);
        assertThatThrownBy(() -> ParquetInput.read(folder(path), "table", rows -> rows.doubles("a")))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("CRC");
    }

    @Test
    void aFailedWriteKeepsTheOldFile(@TempDir Path path) {
        folder(path).write("file", "old");
        assertThatThrownBy(() -> folder(path).write("file", out -> {
                    out.write(1);
                    throw new IOException("No space left on device");
                }))
                .hasMessageContainingAll(path.resolve("file").toString(), "No space");
        assertThat(path.resolve("file")).hasContent("old");
        assertThat(folder(path).list()).containsExactly("file");
    }
}
