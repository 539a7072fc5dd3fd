package org.costate.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JsonTest {
    record Numbers(double someValue, Map<String, Double> more) {}

    private static final Numbers WILD = new Numbers(Double.NaN, Map.of("a", Double.NEGATIVE_INFINITY));

    @TempDir
    Path path;

    @Test
    void plainJsonHasNullForWhatIsNotFinite() {
        Folder folder = Folder.at(path.toUri(), Configuration::new);
        Json.PLAIN.write(folder, "file", WILD);
        assertThat(path.resolve("file"))
                .content()
                .isEqualToIgnoringWhitespace("{\"some_value\":null,\"more\":{\"a\":null}}");
        assertThat(Json.PLAIN.read(folder, "file", Numbers.class))
                .contains(new Numbers(Double.NaN, Map.of("a", Double.NaN)));
    }

    @Test
    void exactJsonKeepsItAndIgnoresHalfAFile() {
        Folder folder = Folder.at(path.toUri(), Configuration::new);
        Json.EXACT.write(folder, "file", WILD);
        assertThat(Json.EXACT.read(folder, "file", Numbers.class)).contains(WILD);
        folder.write("file", "{\"some_value\": 1");
        assertThat(Json.EXACT.read(folder, "file", Numbers.class)).isEmpty();
    }
}
