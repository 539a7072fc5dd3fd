package org.costate.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.costate.run.LocalSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every example that {@link ExamplesIT} does not solve. */
class ExamplesTest {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    @TempDir
    Path runs;

    static Stream<String> quick() throws IOException {
        return Examples.names().stream().filter(name -> !Examples.HEAVY.contains(name));
    }

    @ParameterizedTest
    @MethodSource("quick")
    void convergesToIndependentFigures(String name) throws IOException {
        new Examples(SPARK.runner(), runs).matchesItsFigures(name);
    }

    @Test
    void theHeavyOnesExist() throws IOException {
        assertThat(Examples.names()).containsAll(Examples.HEAVY);
    }
}
