package org.costate.api;

import java.util.List;
import java.util.stream.Stream;
import org.costate.casefile.CaseFile;
import org.costate.casefile.LoadedCase;
import org.costate.files.Location;
import org.costate.results.Command;
import org.costate.run.Job;

/** A case that has been read, with its overrides. It is immutable. */
public final class Case {
    private final Costate costate;
    private final Location file;
    private final List<String> overrides;
    private final boolean overwrite;
    private final LoadedCase loaded;

    Case(Costate costate, Location file, List<String> overrides, boolean overwrite) {
        this(costate, file, overrides, overwrite, BadInputException.translating(() -> CaseFile.load(file, overrides)));
    }

    private Case(Costate costate, Location file, List<String> overrides, boolean overwrite, LoadedCase loaded) {
        this.costate = costate;
        this.file = file;
        this.overrides = overrides;
        this.overwrite = overwrite;
        this.loaded = loaded;
    }

    /**
     * The case read again with one more key overridden, as by {@code --set}.
     *
     * @throws BadInputException if there is no such key, or it cannot have the value
     */
    public Case set(String key, Object value) {
        return new Case(
                costate,
                file,
                Stream.concat(overrides.stream(), Stream.of(key + "=" + value)).toList(),
                overwrite);
    }

    /** The same case, whose runs may replace a run that is in their directory. */
    public Case overwriting() {
        return new Case(costate, file, overrides, true, loaded);
    }

    /** Starts to optimise, and returns at once. */
    public Run solve(String directory) {
        return start(Command.SOLVE, directory);
    }

    /** Starts to solve the equations alone, with the controls at their initial values, and returns at once. */
    public Run simulate(String directory) {
        return start(Command.SIMULATE, directory);
    }

    private Run start(Command command, String directory) {
        Job.Options options = Job.Options.of(costate.partitionCount(), overwrite);
        return costate.start(directory, runner -> {
            loaded.notes().forEach(costate.progressListener()::note);
            return runner.start(new Job(command, loaded, costate.locate(directory), options));
        });
    }
}
