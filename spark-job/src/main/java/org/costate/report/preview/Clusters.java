package org.costate.report.preview;

import java.util.Arrays;
import java.util.List;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.mesh.Group;
import org.costate.part.Part;

/**
 * Vertex clustering (Rossignac and Borrel, 1993), with boxes that follow the size of the cells, so that a graded mesh
 * stays graded. A vertex joins only those of the same groups and of the same sides of the domain, which keeps corners
 * and edges. Every rank has all the cells around its vertices, so ranks agree on a key without a message.
 */
final class Clusters {
    /** These keep the sizes and the planes of a regular grid away from where rounding would decide. */
    private static final double STRETCH = 1.17;

    private static final double SHIFT = 0.371;
    /** A cell this many times longer than it is thin gets a flat box. */
    private static final double FLAT = 4;

    private final Part part;
    private final int dimension;
    private final double[] sizes;
    private final long[] marks;

    Clusters(Part part) {
        this.part = part;
        dimension = part.dimension();
        sizes = new double[dimension * part.nodeCount()];
        marks = new long[part.nodeCount()];
        for (int cell = 0; cell < part.cellCount(); cell++) {
            measure(cell);
        }
        for (int facet : part.exterior()) {
            int[] vertices = verticesOf(facet);
            mark(vertices, thinnestAxis(vertices));
        }
        List<Group> boundaries = part.boundaries().all();
        for (int group = 0; group < boundaries.size(); group++) {
            for (int facet : boundaries.get(group).members()) {
                mark(verticesOf(facet), 3 + group % 45);
            }
        }
        List<Group> regions = part.regions().all();
        for (int group = 0; group < regions.size(); group++) {
            for (int cell : regions.get(group).members()) {
                mark(verticesOfCell(cell), 48 + group % 16);
            }
        }
    }

    /** The same for the vertices in one box, which is about {@code factor} cells wide. */
    long key(int vertex, double factor) {
        double longest = 0;
        for (int axis = 0; axis < dimension; axis++) {
            longest = Math.max(longest, sizes[vertex * dimension + axis]);
        }
        long key = mix(marks[vertex]);
        for (int axis = 0; axis < dimension; axis++) {
            double size = sizes[vertex * dimension + axis];
            int level = Math.getExponent(STRETCH * (FLAT * size < longest ? size : longest));
            long box = (long) Math.floor(part.coordinate(vertex, axis) / Math.scalb(factor, level) + SHIFT);
            key = mix(mix(key + level) + box);
        }
        return key;
    }

    /** Multiplies by 2⁶⁴ over the golden ratio, and folds the high bits down. */
    static long mix(long value) {
        long product = (value + 1) * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 29);
    }

    private void measure(int cell) {
        int count = part.type(cell).vertexCount();
        int[] table = part.cells().nodes();
        int first = cell * part.cells().stride();
        for (int axis = 0; axis < dimension; axis++) {
            double extent = extent(table, first, first + count, axis);
            for (int k = first; k < first + count; k++) {
                if (extent > sizes[table[k] * dimension + axis]) {
                    sizes[table[k] * dimension + axis] = extent;
                }
            }
        }
    }

    private void mark(int[] vertices, int bit) {
        for (int vertex : vertices) {
            marks[vertex] |= 1L << bit;
        }
    }

    private int thinnestAxis(int[] vertices) {
        int thinnest = 0;
        for (int axis = 1; axis < dimension; axis++) {
            thinnest = extent(vertices, axis) < extent(vertices, thinnest) ? axis : thinnest;
        }
        return thinnest;
    }

    private double extent(int[] vertices, int axis) {
        return extent(vertices, 0, vertices.length, axis);
    }

    private double extent(int[] vertices, int from, int to, int axis) {
        double[] coordinates = part.cells().coordinates();
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int k = from; k < to; k++) {
            low = Math.min(low, coordinates[vertices[k] * dimension + axis]);
            high = Math.max(high, coordinates[vertices[k] * dimension + axis]);
        }
        return high - low;
    }

    private int[] verticesOfCell(int cell) {
        int first = cell * part.cells().stride();
        return Arrays.copyOfRange(
                part.cells().nodes(), first, first + part.type(cell).vertexCount());
    }

    private int[] verticesOf(int facet) {
        CellType type = part.type(Facet.cell(facet));
        int[] vertices = new int[type.facetType(Facet.side(facet)).vertexCount()];
        Arrays.setAll(vertices, k -> part.node(Facet.cell(facet), type.facetNode(Facet.side(facet), k)));
        return vertices;
    }
}
