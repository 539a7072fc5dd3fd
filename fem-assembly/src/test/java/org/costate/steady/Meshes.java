package org.costate.steady;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.costate.gmsh.GmshReader;
import org.costate.mesh.Adjacency;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.Mesh;
import org.costate.part.MeshSource;
import org.costate.part.Part;

/** Small meshes that a box cannot give. */
public final class Meshes {
    private Meshes() {}

    /** The unit square: the region "west" is a quadrilateral, and "east" two triangles. They meet at x = 1/2. */
    public static MeshSource mixed() {
        return read(
                List.of("0 0 0", "0.5 0 0", "1 0 0", "1 1 0", "0.5 1 0", "0 1 0"),
                List.of("3 2 1 1 1 2 5 6", "2 2 2 2 2 3 4", "2 2 2 2 2 4 5"));
    }

    /**
     * Two unit squares of 4 × 4 × 2 triangles, the regions "west" and "east", which touch if the gap is zero. The
     * boundaries "rim" and "far" are the whole outline of the first, and the outside of the second.
     */
    public static MeshSource squares(double gap) {
        int columns = gap == 0 ? 9 : 10;
        List<String> nodes = new ArrayList<>();
        for (int i = 0; i < columns; i++) {
            for (int j = 0; j <= 4; j++) {
                nodes.add((i <= 4 || gap == 0 ? i / 4.0 : (i - 1) / 4.0 + gap) + " " + j / 4.0 + " 0");
            }
        }
        List<String> elements = new ArrayList<>();
        for (int region = 1; region <= 2; region++) {
            int first = region == 1 ? 1 : 5 * (columns - 5) + 1;
            String cell = "2 2 " + region + " " + region + " ";
            String edge = "1 2 " + (region + 2) + " " + region + " ";
            for (int k = 0; k < 4; k++) {
                for (int a = first + 5 * k; a < first + 5 * k + 4; a++) {
                    elements.add(cell + a + " " + (a + 5) + " " + (a + 6));
                    elements.add(cell + a + " " + (a + 6) + " " + (a + 1));
                }
                elements.add(edge + (first + 5 * k) + " " + (first + 5 * k + 5));
                elements.add(edge + (first + 5 * k + 4) + " " + (first + 5 * k + 9));
                elements.add(edge + (first + 20 + k) + " " + (first + 21 + k));
                if (region == 1 || gap > 0) {
                    elements.add(edge + (first + k) + " " + (first + k + 1));
                }
            }
        }
        return read(nodes, elements);
    }

    /** The unit square or cube under a smooth map that bends it, with cells of degree 1 or 2. */
    public static MeshSource bent(int dimension, int cells, boolean tensor, int degree) {
        return mapped(dimension, cells, tensor, degree, p -> new double[] {
            p[0] + 0.15 * Math.sin(2 * p[1] + p[2]) * (1 + p[0]),
            p[1] + 0.15 * Math.sin(2 * p[0] - p[2]),
            dimension == 3 ? p[2] + 0.2 * p[0] * p[1] : 0
        });
    }

    public static MeshSource mapped(int dimension, int cells, boolean tensor, int degree, UnaryOperator<double[]> map) {
        Part part = Ranks.box(dimension, cells, tensor).split(1).get(0).expand(0, degree);
        Cells table = part.cells();
        double[] coordinates = new double[table.coordinates().length];
        for (int node = 0; node < table.nodeCount(); node++) {
            double[] point = new double[3];
            System.arraycopy(table.coordinates(), node * dimension, point, 0, dimension);
            System.arraycopy(map.apply(point), 0, coordinates, node * dimension, dimension);
        }
        Cells moved = new Cells(dimension, degree, table.types(), table.stride(), table.nodes(), coordinates);
        return MeshSource.of(new Mesh(moved, adjacency(table), part.regions(), part.boundaries()));
    }

    private static Adjacency adjacency(Cells cells) {
        CellType type = cells.type(0);
        int[] across = new int[cells.count() * type.facetCount()];
        Arrays.fill(across, Adjacency.NONE);
        Map<Set<Integer>, Integer> seen = new HashMap<>();
        for (int at = 0; at < across.length; at++) {
            Set<Integer> vertices = new HashSet<>();
            for (int k = 0; k < type.facetType(0).vertexCount(); k++) {
                vertices.add(cells.node(at / type.facetCount(), type.facetNode(at % type.facetCount(), k)));
            }
            Integer other = seen.put(vertices, at);
            if (other != null) {
                across[at] = other / type.facetCount();
                across[other] = at / type.facetCount();
            }
        }
        return new Adjacency(type.facetCount(), across);
    }

    private static MeshSource read(List<String> nodes, List<String> elements) {
        List<String> lines = new ArrayList<>(List.of("$MeshFormat", "2.2 0 8", "$EndMeshFormat"));
        lines.addAll(List.of("$PhysicalNames", "4", "2 1 \"west\"", "2 2 \"east\""));
        lines.addAll(List.of("1 3 \"rim\"", "1 4 \"far\"", "$EndPhysicalNames"));
        section("Nodes", nodes, lines);
        section("Elements", elements, lines);
        byte[] text = String.join("\n", lines).getBytes(StandardCharsets.UTF_8);
        return MeshSource.of(GmshReader.read(new ByteArrayInputStream(text), "mixed.msh"));
    }

    private static void section(String name, List<String> rows, List<String> lines) {
        lines.addAll(List.of("$" + name, Integer.toString(rows.size())));
        for (int i = 0; i < rows.size(); i++) {
            lines.add((i + 1) + " " + rows.get(i));
        }
        lines.add("$End" + name);
    }
}
