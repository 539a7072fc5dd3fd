package org.costate.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.Locale;
import org.costate.mesh.Groups;
import org.costate.mesh.Mesh;
import org.costate.meshes.MeshFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "mesh",
        description = "Show what a mesh's file holds: its size and its groups.",
        footer = "  costate mesh demo/duct.msh --json")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class MeshCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "A path or a Hadoop URI.")
    String file;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public void run() {
        Mesh mesh = MeshFile.read(CommandLinePaths.of(file), spec.commandLine().getErr()::println)
                .mesh();
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(asJson(mesh).toPrettyString());
            return;
        }
        out.printf(
                Locale.ROOT,
                "%dD mesh of %,d cells and %,d vertices, volume %.10g%n",
                mesh.dimension(),
                mesh.cellCount(),
                mesh.vertexCount(),
                mesh.volume());
        print("Boundaries", "facets", mesh.boundaries(), out);
        print("Regions", "cells", mesh.regions(), out);
        if (!mesh.curves().all().isEmpty()) {
            print("Curves", "edges", mesh.curves(), out);
        }
        if (!mesh.points().all().isEmpty()) {
            print("Points", "vertices", mesh.points(), out);
        }
    }

    private static ObjectNode asJson(Mesh mesh) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("dimension", mesh.dimension())
                .put("cells", mesh.cellCount())
                .put("vertices", mesh.vertexCount())
                .put("volume", mesh.volume());
        mesh.boundaries().counts().forEach(json.putObject("boundaries")::put);
        mesh.regions().counts().forEach(json.putObject("regions")::put);
        mesh.curves().counts().forEach(json.putObject("curves")::put);
        mesh.points().counts().forEach(json.putObject("points")::put);
        return json;
    }

    private static void print(String heading, String members, Groups groups, PrintWriter out) {
        out.println(heading + (groups.names().isEmpty() ? ": none" : ":"));
        groups.counts().forEach((name, count) -> out.printf(Locale.ROOT, "  %-24s %,10d %s%n", name, count, members));
    }
}
