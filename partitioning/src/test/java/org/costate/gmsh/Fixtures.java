package org.costate.gmsh;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.Collectors;
import org.costate.mesh.Mesh;

/** Small meshes: those that Gmsh made from ring.geo, and those written out in tests. */
public final class Fixtures {
    private Fixtures() {}

    public static Mesh ring(String name) {
        return read(bytes(name));
    }

    /** Version 2.2 text, from lines of nodes and lines of elements. The first node is on line 6. */
    public static String version2(String nodes, String elements) {
        return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + section("Nodes", nodes) + section("Elements", elements);
    }

    public static Mesh read(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    static Mesh read(byte[] bytes) {
        return GmshReader.read(new ByteArrayInputStream(bytes), "a.msh");
    }

    public static byte[] bytes(String name) {
        try (InputStream in = Objects.requireNonNull(Fixtures.class.getResourceAsStream(name + ".msh"))) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String text(String name) {
        return new String(bytes(name), StandardCharsets.UTF_8);
    }

    private static String section(String name, String lines) {
        return "$" + name + "\n" + lines.lines().count() + "\n"
                + lines.lines().collect(Collectors.joining("\n", "", "\n")) + "$End" + name + "\n";
    }
}
