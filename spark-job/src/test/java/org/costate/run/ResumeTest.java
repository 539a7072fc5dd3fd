package org.costate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.run.SmallCases.SOURCE;
import static org.costate.run.SmallCases.at;
import static org.costate.run.SmallCases.load;
import static org.costate.run.SmallCases.snapshot;
import static org.costate.run.SmallCases.solve;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.costate.casefile.LoadedCase;
import org.costate.cluster.TeamLostException;
import org.costate.input.InputException;
import org.costate.results.Checkpoint;
import org.costate.results.Checkpoints;
import org.costate.results.HistoryRow;
import org.costate.results.Interruption;
import org.costate.results.Status;
import org.costate.results.Summary;
import org.costate.storage.FailingFileSystem;
import org.costate.team.StepRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResumeTest {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    @TempDir
    Path folder;

    @AfterEach
    void mendTheDisk() {
        FailingFileSystem.mend();
    }

    private static RunListener afterStep(IntConsumer action) {
        return new RunListener() {
            @Override
            public void step(HistoryRow row) {
                action.accept(row.iteration());
            }
        };
    }

    private static void assertOptimal(Summary summary) {
        assertThat(summary.status()).as(summary.message()).isEqualTo(Status.CONVERGED);
        assertThat(summary.outputs().get("middle")).isCloseTo(0.25, within(1e-6));
    }

    /** The cuts come in the empty history, in iterate 0's checkpoint, and among the files of step 1. */
    @ParameterizedTest
    @ValueSource(ints = {2, 5, 8})
    void aRunThatWasCutOffWhileWritingGoesOnElsewhere(int files) throws IOException {
        FailingFileSystem.failAfter(files);
        Summary cut = SPARK.runner().start(solve(load(folder, SOURCE), "failing:" + folder.resolve("out"), 2));
        assertThat(cut.status()).isEqualTo(Status.FAILED);
        assertThat(cut.message()).contains("No space left");

        Path moved = Files.move(folder.resolve("out"), folder.resolve("moved"));
        Summary resumed = SPARK.runner().resume(at(moved), 3, List.of());
        assertOptimal(resumed);
        assertThat(snapshot(moved.resolve("iterates/iteration=" + resumed.newtonIterations())))
                .hasSize(3);
    }

    @Test
    void aLostTeamGoesOnFromTheLastIterate() {
        List<Integer> steps = new ArrayList<>();
        Summary summary = SPARK.runner(afterStep(step -> {
                    steps.add(step);
                    if (step == 1) {
                        throw new TeamLostException("a test", null);
                    }
                }))
                .start(solve(load(folder, SOURCE), folder.resolve("out"), 2));
        assertOptimal(summary);
        assertThat(summary.retries()).isEqualTo(1);
        assertThat(steps).startsWith(0, 1, 2).doesNotHaveDuplicates();
    }

    @Test
    void aTeamThatIsAlwaysLostFailsTheRun() {
        RunListener losing = new RunListener() {
            @Override
            public void started(long states, long controls, int partitions) {
                throw new TeamLostException("a test", null);
            }
        };
        Summary summary = SPARK.runner(losing).start(solve(load(folder, SOURCE), folder.resolve("out"), 1));
        assertThat(summary.status()).isEqualTo(Status.FAILED);
        assertThat(folder.resolve("out/summary.json")).content().contains("\"failed\"", "\"objective\" : null");
    }

    @Test
    void aThinnedRunGoesOnWithItsPairs() {
        Path out = folder.resolve("out");
        LoadedCase loaded =
                load(folder, SOURCE, "solver.method=qn-rsqp", "solver.keep_iterates=1", "solver.max_iterations=3");
        assertThat(SPARK.runner().start(solve(loaded, out, 1)).status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(SPARK.runner()
                        .resume(at(out), 2, List.of("solver.max_iterations=4"))
                        .newtonIterations())
                .isEqualTo(4);
        assertThat(out.resolve("iterates").toFile().list()).containsExactlyInAnyOrder("iteration=0", "iteration=4");
        List<Checkpoint> steps = new Checkpoints(Runner.directory(at(out))).all();
        Map<String, Integer> pairs = new TreeMap<>(steps.get(3).stored().extras());
        pairs.keySet().removeIf(name -> !name.startsWith("lbfgs_"));
        assertThat(pairs).isNotEmpty();
        assertThat(steps.get(4).stored().extras()).containsAllEntriesOf(pairs);
    }

    private enum Damage {
        BYTES_FLIPPED,
        FOOTER_ZEROED,
        TRUNCATED,
        DELETED;

        void applyTo(Path table) throws IOException {
            Path file = table.resolve(new TreeSet<>(List.of(table.toFile().list())).last());
            byte[] bytes = Files.readAllBytes(file);
            switch (this) {
                case BYTES_FLIPPED -> IntStream.range(30, bytes.length / 4).forEach(i -> bytes[i] ^= 1);
                case FOOTER_ZEROED -> Arrays.fill(bytes, bytes.length - 100, bytes.length, (byte) 0);
                case TRUNCATED, DELETED -> {}
            }
            Files.delete(file);
            if (this != DELETED) {
                Files.write(file, Arrays.copyOf(bytes, this == TRUNCATED ? bytes.length / 2 : bytes.length));
            }
        }
    }

    /** It goes on bit for bit like a run that had stopped a step earlier. */
    @ParameterizedTest
    @EnumSource(Damage.class)
    void aDamagedIterateIsGivenUpForTheOneBefore(Damage damage) throws IOException {
        Path undamaged = stopped("undamaged", 2, 2);
        SPARK.runner().resume(at(undamaged), 2, List.of("solver.max_iterations=3"));
        Path out = stopped("out", 3, 2);
        damage.applyTo(out.resolve("iterates/iteration=3"));

        List<String> notes = new ArrayList<>();
        Summary resumed = SPARK.runner(noting(notes)).resume(at(out), 2, List.of());
        assertThat(notes).anyMatch(note -> note.matches("(?s)Iterate 3 cannot be read: .*Going back to iterate 2"));
        assertThat(resumed.interruption()).isEqualTo(Interruption.ITERATION_LIMIT);
        assertThat(objectives(out)).hasSize(4).isEqualTo(objectives(undamaged));
        assertThat(out.resolve("iterates").toFile().list())
                .containsExactlyInAnyOrder("iteration=0", "iteration=2", "iteration=3");
        assertThat(snapshot(out.resolve("iterates/iteration=3"))).hasSize(2);
    }

    @Test
    void aRunWithNoIterateLeftToReadStartsAgain() throws IOException {
        Path out = stopped("out", 3, 1);
        Damage.BYTES_FLIPPED.applyTo(out.resolve("iterates/iteration=3"));
        Damage.BYTES_FLIPPED.applyTo(out.resolve("iterates/iteration=0"));

        List<String> notes = new ArrayList<>();
        assertOptimal(SPARK.runner(noting(notes))
                .resume(at(out), 1, List.of("solver.max_iterations=100", "solver.method=lnks")));
        assertThat(notes).anyMatch(note -> note.endsWith("Going back to iterate 0"));
        assertThat(notes).anyMatch(note -> note.endsWith("Going back to the first guess"));
    }

    private Path stopped(String name, int steps, int keep) {
        LoadedCase loaded = load(
                folder,
                SOURCE,
                "solver.method=qn-rsqp",
                "solver.keep_iterates=" + keep,
                "solver.max_iterations=" + steps);
        assertThat(SPARK.runner().start(solve(loaded, folder.resolve(name), 2)).newtonIterations())
                .isEqualTo(steps);
        return folder.resolve(name);
    }

    private static List<Double> objectives(Path run) {
        return new Checkpoints(Runner.directory(at(run)))
                .all().stream()
                        .map(checkpoint -> checkpoint.row().step().objective())
                        .toList();
    }

    private static RunListener noting(List<String> notes) {
        return new RunListener() {
            @Override
            public void note(String text) {
                notes.add(text);
            }
        };
    }

    @Test
    void aSecondRunCannotEnterTheDirectory() {
        Path out = folder.resolve("out");
        assertOptimal(SPARK.runner(afterStep(step -> assertThatThrownBy(
                                () -> SPARK.runner().resume(at(out), 1, List.of()))
                        .hasMessageContaining("another run is writing")))
                .start(solve(load(folder, SOURCE), out, 1)));
    }

    @Test
    void theStoredRunOfFormatOneIsReadAndResumed() throws IOException {
        Path out = storedRun();
        assertThat(Runner.directory(at(out)).summary().orElseThrow().newtonIterations())
                .isEqualTo(2);
        Checkpoint last = new Checkpoints(Runner.directory(at(out))).last().orElseThrow();
        assertThat(last.row().step())
                .isEqualTo(new StepRecord(
                        0.04407774172912897, 0.010460716494671963, 6.387638592733981, 1.0864769936024197, 1, 5, 0, ""));
        assertThat(last.stored().extras()).containsOnlyKeys("lbfgs_s_0", "lbfgs_y_0");
        List<Integer> steps = new ArrayList<>();
        Summary resumed = SPARK.runner(afterStep(steps::add))
                .resume(at(out), 3, List.of("solver.max_iterations=100", "solver.method=lnks"));
        assertOptimal(resumed);
        assertThat(steps).startsWith(3);

        Map<String, Object> before = snapshot(out);
        assertThat(SPARK.runner().resume(at(out), 0, List.of())).isEqualTo(resumed);
        assertThat(snapshot(out)).isEqualTo(before);
    }

    @Test
    void aNewerFormatAndAChangedMeshAreRefused() throws IOException {
        Path out = storedRun();
        Path file = out.resolve("case.toml");
        Files.writeString(file, Files.readString(file).replace("[6]", "[7]"));
        Map<String, Object> before = snapshot(out);
        assertThatThrownBy(() -> SPARK.runner().resume(at(out), 1, List.of()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("do not have the unknowns");
        assertThat(snapshot(out)).containsAllEntriesOf(before);
        Files.writeString(out.resolve("run.json"), "{\"format_version\": 2, \"command\": \"something new\"}");
        assertThatThrownBy(() -> SPARK.runner().resume(at(out), 1, List.of())).hasMessageContaining("format_version 2");
    }

    private Path storedRun() throws IOException {
        FileUtils.copyDirectory(
                new File("src/test/resources/stored/format-1"),
                folder.resolve("out").toFile());
        return folder.resolve("out");
    }
}
