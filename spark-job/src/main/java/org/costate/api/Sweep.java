package org.costate.api;

import static org.costate.sweep.Sweep.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.costate.casefile.LoadedCase;
import org.costate.input.Place;
import org.costate.results.Command;
import org.costate.sweep.Point;
import org.costate.sweep.Points;
import org.costate.sweep.Study;

/** A case at many values of its keys. It is immutable. Started again, it does only what is missing or changed. */
public final class Sweep {
    private final Costate costate;
    private final Function<List<String>, LoadedCase> reader;
    private final List<String> overrides;
    private final List<Point> points;

    Sweep(Costate costate, Function<List<String>, LoadedCase> reader, List<String> overrides, List<Point> points) {
        this.costate = costate;
        this.reader = reader;
        this.overrides = overrides;
        this.points = points;
    }

    /**
     * Every combination of the points so far with these values of one more key.
     *
     * @throws BadInputException if there is no value, or the key is varied already
     */
    public Sweep vary(String key, List<?> values) {
        return points(values.stream().map(value -> Map.of(key, value)).toList());
    }

    /** Likewise for rows that give the values of several keys. All must have the same keys. */
    public Sweep points(List<? extends Map<String, ?>> rows) {
        List<Point> listed = new ArrayList<>();
        for (Map<String, ?> row : rows) {
            Map<String, String> values = new TreeMap<>();
            row.forEach((key, value) -> values.put(key, String.valueOf(value)));
            listed.add(new Point(values));
        }
        return new Sweep(
                costate,
                reader,
                overrides,
                BadInputException.translating(() -> Points.combine(points, listed, Place.of("sweep"))));
    }

    /** Starts to optimise at every point, and returns at once. */
    public SweepRun solve(String directory) {
        return start(Command.SOLVE, directory);
    }

    /** Starts to solve the equations alone at every point, and returns at once. */
    public SweepRun simulate(String directory) {
        return start(Command.SIMULATE, directory);
    }

    private SweepRun start(Command command, String directory) {
        CompletableFuture<Boolean> cancellation = new CompletableFuture<>();
        return new SweepRun(new Ongoing<>(
                () -> {
                    Study study = new Study(
                            command, reader, overrides, points, costate.locate(directory), costate.partitionCount());
                    return new SweepResult(
                            costate,
                            study.out(),
                            run(
                                    study,
                                    slots -> costate.context(),
                                    cancellation,
                                    (point, row, reused) ->
                                            costate.progressListener().note(point + ": " + row.status())));
                },
                () -> cancellation.complete(true)));
    }
}
