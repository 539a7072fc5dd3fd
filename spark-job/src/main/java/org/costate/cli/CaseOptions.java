package org.costate.cli;

import java.util.ArrayList;
import java.util.List;
import org.costate.casefile.CaseFile;
import org.costate.casefile.LoadedCase;
import org.costate.files.Location;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which case a command works on. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CaseOptions {
    @Parameters(
            paramLabel = "CASE",
            description = "A case file, or a directory with a case.toml: a path or a Hadoop URI.")
    String file;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description =
                    "Override a key of the case, such as parameters.Re=30 or dirichlet[0].value=1. May be repeated.")
    List<String> overrides = new ArrayList<>();

    LoadedCase load(Console console) {
        LoadedCase loaded = CaseFile.load(CommandLinePaths.of(file), overrides);
        loaded.notes().forEach(console::line);
        return loaded;
    }

    /** The file's name without its extension, or its directory's name if it is only called {@code case.toml}. */
    String name() {
        Location location = CommandLinePaths.of(file);
        String name = location.name().equals(CaseFile.NAME) ? location.parent().name() : location.name();
        String stem = name.replaceFirst("(?i)\\.toml$", "");
        return stem.isEmpty() ? "case" : stem;
    }
}
