package org.costate.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.costate.casefile.CaseFile;
import org.costate.files.Location;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "init",
        description = "Write a working case to edit, or list the templates.",
        footer = {"  costate init", "  costate init duct demo"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class InitCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(index = "0", arity = "0..1", paramLabel = "TEMPLATE", description = "The example to start from.")
    @Nullable
    String template;

    @Parameters(index = "1", arity = "0..1", paramLabel = "DIR", description = "Where to write it. Default: TEMPLATE.")
    @Nullable
    String directory;

    @Override
    public Integer call() throws IOException, URISyntaxException {
        if (directory != null && Location.hasScheme(directory)) {
            throw new ParameterException(spec.commandLine(), "init writes to a local directory, not to a URI");
        }
        URI examples = Objects.requireNonNull(getClass().getResource("/examples/duct/" + CaseFile.NAME))
                .toURI();
        if (examples.getScheme().equals("jar")) {
            try (FileSystem jar = FileSystems.newFileSystem(examples, Map.of())) {
                run(new Templates(jar.getPath("/examples")));
            }
        } else {
            run(new Templates(Path.of(examples.resolve(".."))));
        }
        return ExitStatus.CONVERGED;
    }

    private void run(Templates templates) throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        if (template == null) {
            for (String name : templates.names()) {
                out.printf(Locale.ROOT, "%-18s %s%n", name, templates.title(name));
            }
            return;
        }
        Path target = Path.of(Objects.requireNonNullElse(directory, template));
        out.println("Wrote " + String.join(", ", templates.copy(template, target)) + " in " + target);
        out.println("Next: costate " + (templates.hasControl(template) ? "solve " : "simulate ")
                + Words.forShell(target.resolve(CaseFile.NAME).toString()));
    }
}
