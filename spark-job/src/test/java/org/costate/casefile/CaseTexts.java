package org.costate.casefile;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.costate.files.Location;

/** Small cases for the tests of this package. */
public final class CaseTexts {
    static final String POISSON = """
            title = "Poisson"
            [mesh]
            box = { size = [1, 2.5], cells = [2, 3] }
            [parameters]
            alpha = 1e-3 # regularisation
            [state]
            u = { element = "P2", test = "v" }
            [control]
            f = { element = "P1" }
            [equations]
            weak = \"""
              (dot(grad(u), grad(v)) - f*v) * dx
            \"""
            [[dirichlet]]
            field = "u"
            on = ["left", 2]
            value = 0
            [objective]
            minimize = "((u - 1)^2 + alpha*f^2) * dx"
            """;

    private CaseTexts() {}

    /** A location that fails the test if it needs Hadoop. */
    public static Location local(Path path) {
        return Location.of(path.toString(), () -> {
            throw new AssertionError("a local file started Hadoop");
        });
    }

    public static Location withHadoop(String uri) {
        return Location.of(uri, Configuration::new);
    }

    static LoadedCase load(Path directory, String text, String... overrides) {
        return CaseFile.load(local(write(directory.resolve("case.toml"), text)), List.of(overrides));
    }

    public static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
