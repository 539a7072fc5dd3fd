package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.costate.results.HistoryRow;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.verification.ShapeCases;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A copy of a run's directory, taken while it runs, is what a kill at that moment would leave. */
class KilledDesignIT {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    @TempDir
    Path folder;

    static Stream<Arguments> designs() {
        return Stream.of(
                Arguments.of("shape.msh", ShapeCases.QUARTER), Arguments.of("design.stl", TopologyRunTest.SINK));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("designs")
    void resumesToTheSameOptimum(String result, String text) {
        Path out = folder.resolve("whole");
        Path killed = folder.resolve("killed");
        Summary whole = SPARK.runner(new RunListener() {
                    @Override
                    public void step(HistoryRow row) {
                        if (row.iteration() == 3) {
                            copy(out, killed);
                        }
                    }
                })
                .start(SmallCases.solve(SmallCases.load(folder, text), out, 1));
        assertThat(killed.resolve(result)).doesNotExist();

        Summary resumed = SPARK.runner().resume(SmallCases.at(killed), 3, List.of());
        assertThat(resumed.status()).as(resumed.message()).isEqualTo(Status.CONVERGED);
        assertThat(resumed.newtonIterations()).isEqualTo(whole.newtonIterations());
        assertThat(resumed.objective()).isCloseTo(whole.objective(), withinPercentage(1e-4));
        assertThat(killed.resolve(result)).isNotEmptyFile();
    }

    private static void copy(Path from, Path to) {
        try {
            FileUtils.copyDirectory(from.toFile(), to.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
