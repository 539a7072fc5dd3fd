package org.costate.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs scripts with Debian's Python, which has VTK and meshio. */
public final class Python {
    private Python() {}

    /** Skips the test unless these modules can be imported. */
    public static void assumeModules(String modules) throws IOException, InterruptedException {
        assumeTrue(
                Files.exists(Path.of("/usr/bin/python3"))
                        && run("import " + modules).isEmpty(),
                modules + " must be installed");
    }

    /** What the script prints, with its errors. */
    public static String run(String script, String... arguments) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder("/usr/bin/python3", "-c", script).redirectErrorStream(true);
        builder.command().addAll(List.of(arguments));
        Process process = builder.start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        process.waitFor();
        return printed.strip();
    }
}
