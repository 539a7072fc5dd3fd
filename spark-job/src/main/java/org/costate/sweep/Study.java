package org.costate.sweep;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.costate.casefile.CaseFile;
import org.costate.casefile.LoadedCase;
import org.costate.files.Location;
import org.costate.results.Command;

/**
 * What a sweep is asked to do.
 *
 * @param reader reads the case with some overrides
 * @param overrides those that all points share
 * @param partitions for each point, or 0 for a number that suits the cluster and the mesh
 */
public record Study(
        Command command,
        Function<List<String>, LoadedCase> reader,
        List<String> overrides,
        List<Point> points,
        Location out,
        int partitions) {
    public Study(
            Command command,
            Location caseFile,
            List<String> overrides,
            List<Point> points,
            Location out,
            int partitions) {
        this(command, all -> CaseFile.load(caseFile, all), overrides, points, out, partitions);
    }

    LoadedCase load(Point point) {
        return reader.apply(
                Stream.concat(overrides.stream(), point.overrides().stream()).toList());
    }

    Location directoryOf(Point point) {
        return out.resolve(point.directory());
    }
}
