package org.costate.files;

import java.io.IOException;
import java.net.URI;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.costate.input.InputException;
import org.costate.input.Names;
import org.costate.input.Place;

/** Finds the file that a user means by a path, or says what is there instead. */
public final class FileSearch {
    private FileSearch() {}

    /** A path that is written in a case: as it is, or with the backslashes of Windows. */
    public static Location find(Location directory, String path, Place place) {
        if (path.isBlank()) {
            throw new InputException(place, "the path is empty");
        }
        Location literal = directory.resolve(path);
        return find(literal.exists() ? literal : directory.resolve(path.replace('\\', '/')), place);
    }

    public static Location find(Location file, Place place) {
        if (file.exists()) {
            return file;
        }
        List<String> siblings = siblings(file);
        // macOS stores an accent apart from its letter, and most editors join them.
        return siblings.stream()
                .filter(name -> composed(name).equals(composed(file.name())))
                .findFirst()
                .map(name -> file.parent().child(name))
                .filter(Location::exists)
                .or(() -> submitted(file))
                .orElseThrow(() -> new InputException(
                        place,
                        "there is no file " + file.uri().replaceFirst("^file:", "")
                                + Names.nearest(file.name(), siblings)
                                        .map(name -> "; did you mean \"" + name + "\"?")
                                        .orElse("")));
    }

    /** The file of this base name among those of {@code spark-submit --files}, which loses their directories. */
    private static Optional<Location> submitted(Location file) {
        return Stream.of("spark.files", "spark.yarn.dist.files")
                .flatMap(key -> Arrays.stream(System.getProperty(key, "").split(",")))
                .filter(uri -> !uri.isBlank())
                .map(URI::create)
                .flatMap(uri -> {
                    String scheme = uri.getScheme() == null ? "" : uri.getScheme() + ":";
                    Location origin = Location.of(scheme + uri.getSchemeSpecificPart(), file.hadoop());
                    String name = Objects.requireNonNullElse(uri.getFragment(), origin.name());
                    // YARN puts a copy in the working directory of a driver that it starts.
                    return name.equals(file.name())
                            ? Stream.of(Location.of(name, file.hadoop()), origin)
                            : Stream.empty();
                })
                .filter(Location::exists)
                .findFirst();
    }

    private static List<String> siblings(Location file) {
        try {
            return file.parent().names();
        } catch (IOException e) {
            return List.of();
        }
    }

    private static String composed(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC);
    }
}
