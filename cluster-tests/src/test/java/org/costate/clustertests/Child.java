package org.costate.clustertests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A process that a test has started, with its output in a file. Closing it kills it and all that it started. */
final class Child implements AutoCloseable {
    private static final int TAIL = 6000;

    private final Process process;
    private final Path output;

    Child(ProcessBuilder builder) throws IOException {
        output = Files.createTempFile(builder.directory().toPath(), "output", ".log");
        process = builder.redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }

    /** The processes below {@code ancestor} that run this main class. */
    static List<ProcessHandle> running(ProcessHandle ancestor, String mainClass) {
        return ancestor.descendants()
                .filter(process -> words(process).stream().anyMatch(word -> word.matches("[\\w.]*" + mainClass)))
                .toList();
    }

    /** Stops a process without ending it, so that its sockets stay open. */
    static void freeze(ProcessHandle process) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    List<ProcessHandle> executors() {
        return running(process.toHandle(), "ExecutorBackend");
    }

    /** Waits for something that must happen while the process runs. */
    void await(String what, Callable<Boolean> condition) throws Exception {
        Patience.await(what, () -> {
            assertThat(process.isAlive())
                    .as(() -> "ended before " + what + ":\n" + tail())
                    .isTrue();
            return condition.call();
        });
    }

    /** Waits for the end, and returns the output. */
    String assertExit(int status) throws InterruptedException {
        assertThat(process.waitFor(Patience.LIMIT.toSeconds(), TimeUnit.SECONDS))
                .as(() -> "still running:\n" + tail())
                .isTrue();
        assertThat(process.exitValue()).as(this::tail).isEqualTo(status);
        return output();
    }

    String output() {
        return read(output);
    }

    @Override
    public void close() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    private String tail() {
        String text = read(output);
        return output + ": " + text.substring(Math.max(0, text.length() - TAIL));
    }

    /** {@link ProcessHandle#info} gives no arguments for a command line as long as an executor's. */
    private static List<String> words(ProcessHandle process) {
        return List.of(
                read(Path.of("/proc", String.valueOf(process.pid()), "cmdline")).split("\0"));
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException gone) {
            return "";
        }
    }
}
