package org.costate.sweep;

import java.util.List;
import java.util.stream.Stream;
import org.costate.casefile.CaseFile;
import org.costate.casefile.LoadedCase;
import org.costate.files.Location;
import org.costate.results.Command;

/**
 * What a sweep is asked to do.
 *
 * @param overrides those that all points share
 * @param partitions for each point, or 0 for a number that suits the cluster and the mesh
 */
public record Study(
        Command command, Location caseFile, List<String> overrides, List<Point> points, Location out, int partitions) {
    LoadedCase load(Point point) {
        return CaseFile.load(
                caseFile,
                Stream.concat(overrides.stream(), point.overrides().stream()).toList());
    }

    Location directoryOf(Point point) {
        return out.resolve(point.directory());
    }
}
