package org.costate.casefile;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.data.GivenData;
import org.costate.element.Lagrange;
import org.costate.element.PiecewiseConstant;
import org.costate.files.Location;
import org.costate.form.Source;
import org.costate.given.GivenFile;
import org.costate.input.Names;
import org.costate.model.CaseDefinition;

/** Reads the entries of {@code [given]}, each with the file or the run that it names. */
record GivenTables(Node root, int dimension, Consumer<String> notes) {
    /** The key that says where an entry's field comes from. */
    static String origin(Node table) {
        if (table.has("file") == table.has("run")) {
            throw table.error(table.path() + " needs either file = \"...\" or run = \"...\""
                    + (table.has("file") ? ", not both" : ""));
        }
        return table.has("file") ? "file" : "run";
    }

    /** {@code named} is where the case names the file. */
    CaseDefinition.Given fromFile(Node table, Source named, Location file) {
        List<Source> fields = CaseReader.names(table, "field");
        GivenFile read = GivenFile.read(new GivenFile.Request(
                file, fields.stream().map(Source::text).toList(), dimension, root.has("time"), notes));
        GivenData data = new GivenData(header(table, file.toString(), read.axes(), read.width()), read.interpolant());
        root.find("time").ifPresent(time -> data.requireSpan(time.get("end").number()));
        return new CaseDefinition.Given(
                table.key(),
                new Source(file.uri(), named.place()),
                fields.get(0),
                read.continuous() ? new Lagrange(1) : new PiecewiseConstant(),
                read.width() > 1 || !(table.get("field").value() instanceof String),
                false,
                data);
    }

    /** The element and the shape of the field come from the case that its run has kept. */
    CaseDefinition.Given fromRun(Node table, Source named, Location run) {
        if (!run.resolve(CaseFile.NAME).exists()) {
            throw named.error(run + " is not the directory of a run: it has no " + CaseFile.NAME);
        }
        Node earlier = CaseDocument.read(run.resolve(CaseFile.NAME), List.of()).root();
        if (earlier.has("shape")) {
            throw named.error("the run " + run + " has moved its mesh, and a given run needs one that stays. Write"
                    + " file = \"" + named.text() + "/solution.pvtu\" instead, which has the field on the moved mesh");
        }
        if (!(table.get("field").value() instanceof String)) {
            throw table.get("field")
                    .error("field must name one field of the run. A list is for the columns of a table");
        }
        Source name = table.get("field").source();
        List<String> names = fields(earlier).map(field -> field.key().text()).toList();
        if (!names.contains(name.text())) {
            throw name.error(Names.unknown("field of the run " + run, name.text(), names));
        }
        Node field = fields(earlier).toList().get(names.indexOf(name.text()));
        boolean vector = CaseReader.isVector(field);
        List<Integer> axes = IntStream.range(0, dimension).boxed().toList();
        return new CaseDefinition.Given(
                table.key(),
                new Source(run.uri(), named.place()),
                name,
                CaseReader.element(field),
                vector,
                true,
                root.has("shape")
                        ? new GivenData(header(table, "the mesh of its run", axes, vector ? dimension : 1), null)
                        : null);
    }

    /** The states and controls of a case that have an element. */
    static Stream<Node> fields(Node root) {
        return Stream.of("state", "control")
                .flatMap(kind -> root.childrenOf(kind).stream())
                .filter(field -> field.has("element"));
    }

    private GivenData.Header header(Node table, String origin, List<Integer> axes, int width) {
        return new GivenData.Header(table.key().text(), table.key().place(), origin, axes, width, root.has("shape"));
    }
}
