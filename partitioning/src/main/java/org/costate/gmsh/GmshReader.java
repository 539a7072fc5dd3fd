package org.costate.gmsh;

import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.mesh.ListedField;
import org.costate.mesh.Mesh;
import org.costate.meshfile.Gzip;
import org.costate.meshfile.Tokens;

/** Reads an MSH file section by section. */
public final class GmshReader {
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private final Tokens tokens;
    private final Contents contents;
    private final PhysicalGroups groups = new PhysicalGroups();

    private GmshReader(InputStream in, String name) {
        tokens = new Tokens(in, name);
        contents = new Contents(tokens, Place.of(name));
    }

    /**
     * Reads a mesh, and leaves the stream open. Compression is told from the content.
     *
     * @param name the file's name for messages
     * @param notes hears what is odd about a mesh that can be used
     * @throws InputException if the content is no usable mesh
     * @throws UncheckedIOException if the stream fails
     */
    public static Mesh read(InputStream in, String name, Consumer<String> notes) {
        return new GmshReader(Gzip.plain(in, name), name).mesh(note -> notes.accept(name + ": " + note));
    }

    /** The same, without the notes. */
    public static Mesh read(InputStream in, String name) {
        return read(in, name, note -> {});
    }

    /** The values of one view, with their mesh. */
    public static ListedField readField(InputStream in, String name, String view) {
        GmshReader reader = new GmshReader(Gzip.plain(in, name), name);
        DataSections data = new DataSections(view);
        reader.readSections(data::read);
        return data.field(reader.contents, Place.of(name));
    }

    private Mesh mesh(Consumer<String> notes) {
        boolean periodic = readSections((section, numbers) -> false);
        Mesh mesh = contents.listing().mesh(groups, notes);
        if (groups.hasNames()
                && mesh.regions().all().isEmpty()
                && mesh.boundaries().all().isEmpty()
                && mesh.curves().all().isEmpty()
                && mesh.points().all().isEmpty()) {
            notes.accept(
                    "the file names physical groups, but no cell or facet is in one. Gmsh drops them from version 2.2 with -save_all or Mesh.SaveAll: save without that, or as version 4.1");
        }
        if (periodic) {
            notes.accept("$Periodic is ignored, so the periodic sides are ordinary boundaries");
        }
        return mesh;
    }

    /** Offers the sections that are not of the mesh to {@code others}, and tells whether one was {@code $Periodic}. */
    private boolean readSections(BiPredicate<String, Numbers> others) {
        Version version = readFormat();
        boolean periodic = false;
        while (tokens.hasNext()) {
            tokens.enter("the space between sections");
            String section = tokens.word();
            if (!section.startsWith("$") || section.startsWith("$End")) {
                continue; // Gmsh itself passes over anything between sections.
            }
            tokens.enter(section);
            if (section.equals("$PhysicalNames")) {
                groups.readNames(tokens);
            } else if (!version.read(section) && !others.test(section, version.numbers())) {
                periodic |= section.equals("$Periodic");
                tokens.skipPast(end(section));
                continue;
            }
            expectEnd(section);
        }
        return periodic;
    }

    private Version readFormat() {
        String first = tokens.hasNext() ? tokens.word().replace(BYTE_ORDER_MARK, "") : "";
        while (first.equals("$Comments")) {
            tokens.enter(first);
            tokens.skipPast(end(first));
            first = tokens.word();
        }
        if (!first.equals("$MeshFormat")) {
            throw tokens.error(
                    first.equals("$NOD")
                            ? "version 1 of the MSH format is not supported: save the mesh as version 4.1 or 2.2"
                            : "this is not a Gmsh mesh: it does not begin with $MeshFormat. Make one from a .geo script with gmsh -3 FILE -o mesh.msh");
        }
        tokens.enter(first);
        double version = tokens.real();
        if (!(version >= 2 && version < 3) && version != 4 && version != 4.1) {
            throw tokens.errorUnlessCutOff(
                    "version " + version + " of the MSH format is not supported: save the mesh as version 4.1 or 2.2");
        }
        Numbers numbers = readEncoding();
        expectEnd(first);
        return version < 3
                ? new Version2(numbers, contents, groups)
                : new Version4(version == 4, numbers, contents, groups);
    }

    private Numbers readEncoding() {
        boolean binary = tokens.integer() != 0;
        long size = tokens.integer();
        Numbers numbers = new Numbers(tokens, binary, false, (int) size);
        if (!binary) {
            return numbers;
        }
        if (size != Integer.BYTES && size != Long.BYTES) {
            throw tokens.unexpected("a data size of 4 or 8");
        }
        numbers.beginData();
        int one = numbers.integer();
        if (one != 1 && one != Integer.reverseBytes(1)) {
            throw tokens.error("the file says that it is binary, but lacks the binary 1 that shows its byte order");
        }
        tokens.countBytes();
        return new Numbers(tokens, true, one != 1, (int) size);
    }

    private void expectEnd(String section) {
        if (!tokens.word().equals(end(section))) {
            throw tokens.unexpected(end(section));
        }
    }

    private static String end(String section) {
        return "$End" + section.substring(1);
    }
}
