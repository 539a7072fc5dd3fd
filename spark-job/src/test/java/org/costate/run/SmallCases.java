package org.costate.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.costate.casefile.CaseFile;
import org.costate.casefile.LoadedCase;
import org.costate.files.Location;
import org.costate.results.Command;
import org.costate.storage.FailingFileSystem;

/** Cases with known answers that take a moment to solve. */
public final class SmallCases {
    /** With f = 2 the state is x(1 - x), which P2 holds exactly. The optimum is there, and is 0, whatever k is. */
    public static final String SOURCE = """
            title = "A source </script><b>&\\""
            [mesh]
            box = { size = [1], cells = [6] }
            [parameters]
            k = 3
            [state]
            u = { element = "P2", test = "v" }
            [control]
            f = { element = "P1" }
            [define]
            exact = "x*(1 - x)"
            [equations]
            weak = "(dot(grad(u), grad(v)) + k*(u^3 - exact^3)*v - f*v) * dx"
            [[dirichlet]]
            field = "u"
            value = 0
            [objective]
            minimize = "(100*(u - exact)^2 + (f - 2)^2)/2 * dx"
            [outputs]
            middle = "at(u, [0.5])"
            """;

    /** The state is a·x, and the readings are those of a = 3. */
    public static final String SLOPE = """
            [mesh]
            box = { size = [1, 1], cells = [3, 2] }
            [state]
            u = { element = "P2", test = "v" }
            [control]
            a = { initial = 1 }
            [equations]
            weak = "dot(grad(u), grad(v)) * dx - a*v * ds(right)"
            [[dirichlet]]
            field = "u"
            on = "left"
            value = 0
            [[observations]]
            field = "u"
            file = "readings.csv"
            """;

    private SmallCases() {}

    /** Writes a case, and the readings that {@link #SLOPE} needs, into a folder. */
    public static Path write(Path folder, String text) {
        try {
            Files.createDirectories(folder);
            Files.writeString(folder.resolve("readings.csv"), "x,y,value\n0.25,0.5,0.75\n1,0.1,3\n");
            return Files.writeString(folder.resolve("case.toml"), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Location at(Object path) {
        return Location.of(path.toString(), () -> FailingFileSystem.register(new Configuration()));
    }

    public static LoadedCase load(Path folder, String text, String... overrides) {
        return CaseFile.load(at(write(folder.resolve("case"), text)), List.of(overrides));
    }

    public static Job solve(LoadedCase loaded, Object out, int partitions) {
        return new Job(Command.SOLVE, loaded, at(out), Job.Options.of(partitions, false));
    }

    /** When each file below a folder was written. */
    public static Map<String, Object> snapshot(Path folder) throws IOException {
        Map<String, Object> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                files.put(folder.relativize(file).toString(), Files.getLastModifiedTime(file));
            }
        }
        return files;
    }
}
