package org.costate.gmsh;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.mesh.Mesh;

/**
 * The unit cube in n³ small cubes, as an MSH file in which every kind of shared face occurs. Split at x = z = ⌊n/2⌋/n,
 * it has hexahedra where x and z are low, tetrahedra where both are high, and prisms along z or x between them.
 *
 * <p>The boundaries are those of a box, the regions are {@code west} and {@code east} of the split, the curve {@code
 * edge} is the x axis, the curve {@code spine} runs along y where all four blocks meet, and the points are {@code origin}
 * and {@code corner}, at (1, 1, 1).
 */
public final class MixedCube {
    private static final List<String> SIDES = List.of("left", "right", "bottom", "top", "back", "front");
    // A corner of a small cube has a bit for each axis. Every diagonal rises in both of its coordinates.
    private static final int[][] HEXAHEDRON = {{0, 1, 3, 2, 4, 5, 7, 6}};
    private static final int[][] PRISMS_ALONG_Z = {{0, 1, 3, 4, 5, 7}, {0, 2, 3, 4, 6, 7}};
    private static final int[][] PRISMS_ALONG_X = {{0, 2, 6, 1, 3, 7}, {0, 4, 6, 1, 5, 7}};
    private static final int[][] TETRAHEDRA = {
        {0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}
    };

    private final int n;
    private final List<String> elements = new ArrayList<>();

    private MixedCube(int n) {
        this.n = n;
    }

    /** Needs n of 2 or more for all three types. */
    public static String text(int n) {
        return new MixedCube(n).text();
    }

    public static Mesh mesh(int n) {
        return Fixtures.read(text(n));
    }

    /** Writes the file into a directory, and returns its path. */
    public static Path write(Path directory, int n) {
        try {
            return Files.writeString(directory.resolve("mixed" + n + ".msh"), text(n));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String text() {
        for (int cube = 0; cube < n * n * n; cube++) {
            addCube(cube % n, cube / n % n, cube / n / n);
        }
        for (int i = 0; i < n; i++) {
            add(1, 1, node(i, 0, 0), node(i + 1, 0, 0));
            add(1, 2, node(n / 2, i, n / 2), node(n / 2, i + 1, n / 2));
        }
        add(15, 1, node(0, 0, 0));
        add(15, 2, node(n, n, n));
        String nodes = IntStream.rangeClosed(0, node(n, n, n))
                .mapToObj(node -> (node + 1) + " " + (double) position(node, 0) / n + " "
                        + (double) position(node, 1) / n + " " + (double) position(node, 2) / n)
                .collect(Collectors.joining("\n"));
        String names = IntStream.range(0, SIDES.size())
                .mapToObj(side -> "2 " + (side + 1) + " \"" + SIDES.get(side) + "\"\n")
                .collect(Collectors.joining());
        return Fixtures.version2(nodes, String.join("\n", elements)) + "$PhysicalNames\n12\n" + names + """
                0 1 "origin"
                0 2 "corner"
                1 1 "edge"
                1 2 "spine"
                3 1 "west"
                3 2 "east"
                $EndPhysicalNames
                """;
    }

    private void addCube(int i, int j, int k) {
        boolean west = i < n / 2;
        boolean low = k < n / 2;
        CellType type = west != low ? CellType.PRISM : west ? CellType.HEXAHEDRON : CellType.TETRAHEDRON;
        for (int[] corners : west ? (low ? HEXAHEDRON : PRISMS_ALONG_X) : low ? PRISMS_ALONG_Z : TETRAHEDRA) {
            int[] nodes = Arrays.stream(corners)
                    .map(corner -> node(i + (corner & 1), j + (corner >> 1 & 1), k + (corner >> 2)))
                    .toArray();
            add(west != low ? 6 : west ? 5 : 4, west ? 1 : 2, nodes);
            IntStream.range(0, type.facetCount())
                    .forEach(side ->
                            addIfOutside(IntStream.range(0, type.facetType(side).vertexCount())
                                    .map(vertex -> nodes[type.facetNode(side, vertex)])
                                    .toArray()));
        }
    }

    private void addIfOutside(int[] face) {
        for (int side = 0; side < SIDES.size(); side++) {
            int axis = side / 2;
            int end = side % 2 * n;
            if (Arrays.stream(face).allMatch(node -> position(node, axis) == end)) {
                add(face.length == 3 ? 2 : 3, side + 1, face);
            }
        }
    }

    private void add(int gmshType, int group, int... nodes) {
        elements.add((elements.size() + 1) + " " + gmshType + " 1 " + group
                + Arrays.stream(nodes).mapToObj(node -> " " + (node + 1)).collect(Collectors.joining()));
    }

    private int node(int i, int j, int k) {
        return i + (n + 1) * (j + (n + 1) * k);
    }

    private int position(int node, int axis) {
        return (axis == 0 ? node : axis == 1 ? node / (n + 1) : node / (n + 1) / (n + 1)) % (n + 1);
    }
}
