package org.costate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.casefile.CaseFile;
import org.costate.casefile.CaseSchema;
import org.costate.input.InputException;
import org.costate.input.Names;
import org.costate.input.Place;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/** The examples as starting points. They share {@code ../meshes}, and a copy gets its own mesh with the source of it. */
record Templates(Path examples) {
    private static final String SCHEMA = "case.schema.json";
    private static final Pattern SHARED_MESH = Pattern.compile("\\.\\./meshes/(([\\w-]+)\\.msh(?:\\.gz)?)");

    List<String> names() throws IOException {
        return entries(examples).stream()
                .filter(example -> Files.exists(example.resolve(CaseFile.NAME)))
                .map(example -> example.getFileName().toString())
                .toList();
    }

    String title(String name) throws IOException {
        return toml(name).getString("title", () -> "");
    }

    boolean hasControl(String name) throws IOException {
        return toml(name).contains("control") || toml(name).contains("shape");
    }

    /** Writes nothing if any of the files exists. Returns their names. */
    Set<String> copy(String name, Path target) throws IOException {
        if (!names().contains(name)) {
            throw new InputException(Place.of("costate init"), Names.unknown("template", name, names()));
        }
        if (Files.exists(target) && !Files.isDirectory(target)) {
            throw new InputException(Place.of(target.toString()), "this is a file. Choose a directory");
        }
        Map<String, byte[]> files = files(name);
        for (String file : files.keySet()) {
            if (Files.exists(target.resolve(file), LinkOption.NOFOLLOW_LINKS)) {
                throw new InputException(
                        Place.of(target.toString()), "it already holds " + file + ". Choose another directory");
            }
        }
        Files.createDirectories(target);
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            Files.write(target.resolve(file.getKey()), file.getValue(), StandardOpenOption.CREATE_NEW);
        }
        return files.keySet();
    }

    private Map<String, byte[]> files(String name) throws IOException {
        Map<String, byte[]> files =
                new TreeMap<>(Map.of(SCHEMA, CaseSchema.json().getBytes(UTF_8)));
        for (Path file : entries(examples.resolve(name))) {
            if (!file.toString().endsWith(".toml")) {
                add(file, files);
                continue;
            }
            Matcher mesh = SHARED_MESH.matcher(Files.readString(file));
            while (mesh.find()) {
                add(examples.resolve("meshes/" + mesh.group(1)), files);
                add(examples.resolve("meshes/" + mesh.group(2) + ".geo"), files);
            }
            // Editors that know TOML take the schema from this comment.
            String text = "#:schema ./" + SCHEMA + "\n" + mesh.replaceAll("$1");
            files.put(file.getFileName().toString(), text.getBytes(UTF_8));
        }
        return files;
    }

    private static void add(Path file, Map<String, byte[]> files) throws IOException {
        if (Files.isRegularFile(file)) {
            files.put(file.getFileName().toString(), Files.readAllBytes(file));
        }
    }

    private TomlTable toml(String name) throws IOException {
        return Toml.parse(examples.resolve(name).resolve(CaseFile.NAME));
    }

    private static List<Path> entries(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.sorted().toList();
        }
    }
}
