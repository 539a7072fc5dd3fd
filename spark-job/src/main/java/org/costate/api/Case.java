package org.costate.api;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.costate.casefile.LoadedCase;
import org.costate.results.Command;
import org.costate.run.Job;
import org.costate.sweep.Point;

/** A case that has been read, with its overrides. It is immutable. */
public final class Case {
    private final Costate costate;
    private final Function<List<String>, LoadedCase> reader;
    private final List<String> overrides;
    private final boolean overwrite;
    private final LoadedCase loaded;

    Case(Costate costate, Function<List<String>, LoadedCase> reader, List<String> overrides, boolean overwrite) {
        this(costate, reader, overrides, overwrite, BadInputException.translating(() -> reader.apply(overrides)));
    }

    private Case(
            Costate costate,
            Function<List<String>, LoadedCase> reader,
            List<String> overrides,
            boolean overwrite,
            LoadedCase loaded) {
        this.costate = costate;
        this.reader = reader;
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
                reader,
                Stream.concat(overrides.stream(), Stream.of(key + "=" + value)).toList(),
                overwrite);
    }

    /** The same case, whose runs may replace a run that is in their directory. */
    public Case overwriting() {
        return new Case(costate, reader, overrides, true, loaded);
    }

    /** Starts to optimise, and returns at once. */
    public Run solve(String directory) {
        return start(Command.SOLVE, directory);
    }

    /** Starts to solve the equations alone, with the controls at their initial values, and returns at once. */
    public Run simulate(String directory) {
        return start(Command.SIMULATE, directory);
    }

    /** A sweep over the values of a key. */
    public Sweep vary(String key, List<?> values) {
        return sweep().vary(key, values);
    }

    /** A sweep over rows that each give the values of the same keys. */
    public Sweep points(List<? extends Map<String, ?>> rows) {
        return sweep().points(rows);
    }

    private Sweep sweep() {
        return new Sweep(costate, reader, overrides, List.of(new Point(Map.of())));
    }

    private Run start(Command command, String directory) {
        Job.Options options = Job.Options.of(costate.partitionCount(), overwrite);
        return costate.start(
                directory,
                loaded.notes(),
                runner -> runner.start(new Job(command, loaded, costate.locate(directory), options)));
    }
}
