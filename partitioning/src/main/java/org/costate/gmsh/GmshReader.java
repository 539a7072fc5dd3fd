package org.costate.gmsh;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.mesh.Mesh;

/** Reads an MSH file section by section. */
public final class GmshReader {
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private final Tokens tokens;
    private final Contents contents;
    private final PhysicalGroups groups = new PhysicalGroups();

    private GmshReader(InputStream in, String name) {
        tokens = new Tokens(in, name);
        contents = new Contents(tokens);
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
        try {
            BufferedInputStream buffered = new BufferedInputStream(in);
            buffered.mark(2);
            boolean compressed = (buffered.read() | buffered.read() << 8) == GZIPInputStream.GZIP_MAGIC;
            buffered.reset();
            return new GmshReader(compressed ? new GZIPInputStream(buffered, 1 << 16) : buffered, name)
                    .mesh(name, note -> notes.accept(name + ": " + note));
        } catch (EOFException | ZipException e) {
            throw new InputException(Place.of(name), "the gzip header is truncated or damaged");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The same, without the notes. */
    public static Mesh read(InputStream in, String name) {
        return read(in, name, note -> {});
    }

    private Mesh mesh(String name, Consumer<String> notes) {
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
            } else if (!version.read(section)) {
                periodic |= section.equals("$Periodic");
                tokens.skipPast(end(section));
                continue;
            }
            expectEnd(section);
        }
        Mesh mesh = new MeshBuilder(contents, groups, Place.of(name)).mesh(notes);
        if (periodic) {
            notes.accept("$Periodic is ignored, so the periodic sides are ordinary boundaries");
        }
        return mesh;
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
                            : "this is not a Gmsh mesh: it does not begin with $MeshFormat. Make one from a .geo script or another format with gmsh -3 FILE -o mesh.msh");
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
