package org.costate.casefile;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.costate.files.FileSearch;
import org.costate.files.Location;
import org.costate.form.Source;
import org.costate.gmsh.GmshReader;
import org.costate.input.Names;
import org.costate.input.Place;
import org.costate.mesh.Box;
import org.costate.mesh.Mesh;
import org.costate.model.CaseDefinition;
import org.costate.part.MeshSource;
import org.costate.sensors.SensorColumns;
import org.costate.sensors.SensorFile;

/** Reads a case file and the files that it names. */
public final class CaseFile {
    /** What the case is called in a run's directory and in an example's. */
    public static final String NAME = "case.toml";

    private final Location file;
    private final CaseDocument document;
    private final Map<String, Location> inputs = new LinkedHashMap<>();
    private final Map<String, String> copies = new HashMap<>();
    private final List<String> notes = new ArrayList<>();

    private CaseFile(Location file, List<String> overrides) {
        this.file = FileSearch.find(file.isDirectory() ? file.resolve(NAME) : file, Place.of(file.toString()));
        this.document = CaseDocument.read(this.file, overrides);
    }

    /**
     * Reads and checks all but the expressions, which {@link org.costate.model.Model} does.
     *
     * @param file a case file, or a directory that holds {@code case.toml}
     * @param overrides each as {@code KEY=VALUE}, in order
     */
    public static LoadedCase load(Location file, List<String> overrides) {
        return new CaseFile(file, overrides).load();
    }

    public static Mesh readMesh(Location file, Consumer<String> notes) {
        Location found = FileSearch.find(file, Place.of(file.toString()));
        try (InputStream in = found.open()) {
            return GmshReader.read(in, found.toString(), notes);
        } catch (IOException e) {
            throw found.unreadable(e);
        }
    }

    private LoadedCase load() {
        Node root = document.root();
        Node meshTable = root.get("mesh");
        CaseDefinition.MeshSpec spec = CaseReader.mesh(meshTable);
        MeshSource mesh = spec.box() == null
                ? MeshSource.of(readMesh(input(meshTable), notes::add))
                : MeshSource.of(new Box(
                        spec.box().size(), spec.box().cells(), spec.box().tensor()));
        mesh.checkRefinement(
                spec.refine(), meshTable.find("refine").orElse(meshTable).place());
        SensorColumns columns = new SensorColumns(mesh.dimension(), root.has("time"));
        CaseDefinition definition = CaseReader.read(
                        root,
                        spec,
                        List.copyOf(mesh.regions().keys()),
                        root.childrenOf("given").stream().map(this::given).toList(),
                        root.childrenOf("observations").stream()
                                .map(table -> observations(table, columns))
                                .toList())
                .on(mesh);
        return new LoadedCase(
                definition,
                CaseReader.settings(root),
                mesh,
                Collections.unmodifiableMap(inputs),
                document.toToml(),
                List.copyOf(notes));
    }

    private CaseDefinition.Observations observations(Node table, SensorColumns columns) {
        return new CaseDefinition.Observations(
                table.get("field").source(),
                table.find("weight").map(Node::source).orElse(Source.of(1, table.place())),
                SensorFile.read(input(table), columns, notes::add));
    }

    /** The element and the shape of the field come from the case that its run has kept. */
    private CaseDefinition.Given given(Node table) {
        Node named = table.get("run");
        Location run = locate(named);
        if (!run.resolve(NAME).exists()) {
            throw named.error(run + " is not the directory of a run: it has no " + NAME);
        }
        Node earlier = CaseDocument.read(run.resolve(NAME), List.of()).root();
        if (earlier.has("shape")) {
            throw named.error("the run " + run + " has moved its mesh, and a given field needs one that stays. Simulate"
                    + " the case on that run's shape.msh, without [shape], and name that simulation here");
        }
        List<Node> fields = Stream.of("state", "control")
                .flatMap(kind -> earlier.childrenOf(kind).stream())
                .filter(field -> field.has("element"))
                .toList();
        List<String> names = fields.stream().map(field -> field.key().text()).toList();
        Source name = table.get("field").source();
        if (!names.contains(name.text())) {
            throw name.error(Names.unknown("field of the run " + run, name.text(), names));
        }
        Node field = fields.get(names.indexOf(name.text()));
        table.table().set("run", run.uri());
        return new CaseDefinition.Given(
                table.key(),
                new Source(run.uri(), named.source().place()),
                name,
                CaseReader.element(field),
                CaseReader.isVector(field));
    }

    /** Finds a table's {@code file}, and points the document at the copy that a run will keep. */
    private Location input(Node table) {
        Location original = locate(table.get("file"));
        table.table().set("file", Objects.requireNonNullElseGet(copies.get(original.uri()), () -> keep(original)));
        return original;
    }

    private String keep(Location original) {
        // Hadoop takes a colon for the end of a scheme, and Windows takes a backslash for a separator.
        String name = original.name().replaceAll("[:\\\\]", "_");
        String copy = "inputs/" + name;
        for (int n = 2; copies.containsValue(copy); n++) {
            copy = "inputs/" + n + "-" + name;
        }
        copies.put(original.uri(), copy);
        if (original.isDirectory()) {
            for (Location part : SensorFile.parts(original)) {
                inputs.put(copy + "/" + part.name(), part);
            }
        } else {
            inputs.put(copy, original);
        }
        return copy;
    }

    private Location locate(Node path) {
        Location directory = path.overridden() ? Location.of("", file.hadoop()) : file.parent();
        return FileSearch.find(directory, path.text(), path.source().place());
    }
}
