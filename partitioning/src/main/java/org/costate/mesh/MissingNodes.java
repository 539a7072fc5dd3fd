package org.costate.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The nodes of degree 2 that a file's element lacks. */
public final class MissingNodes {
    private static final int[][][] SPANS = Arrays.stream(CellType.values())
            .map(type ->
                    IntStream.range(0, type.nodeCount(2)).mapToObj(type::span).toArray(int[][]::new))
            .toArray(int[][][]::new);

    private MissingNodes() {}

    /** {@link CellType#span}, without a copy: it must not be changed. */
    public static int[] span(CellType type, int k) {
        return SPANS[type.ordinal()][k];
    }

    /**
     * Places a node that the element lacks where the serendipity map has it: between its vertices, moved by the bulge of
     * each edge around it, times 1/2 on a face and 1/4 in the centre of a hexahedron.
     */
    public static void interpolate(Cells cells, int cell, int k) {
        CellType type = cells.type(cell);
        int[] span = span(type, k);
        for (int axis = 0; axis < cells.dimension(); axis++) {
            double sum = 0;
            for (int vertex : span) {
                sum += cells.coordinate(cells.node(cell, vertex), axis);
            }
            for (int edge = 0; edge < type.edgeCount() && span.length > 2; edge++) {
                int a = type.edgeVertex(edge, 0);
                int b = type.edgeVertex(edge, 1);
                if (Arrays.binarySearch(span, a) >= 0 && Arrays.binarySearch(span, b) >= 0) {
                    sum += 2 * cells.coordinate(cells.node(cell, type.vertexCount() + edge), axis)
                            - cells.coordinate(cells.node(cell, a), axis)
                            - cells.coordinate(cells.node(cell, b), axis);
                }
            }
            cells.coordinates()[cells.node(cell, k) * cells.dimension() + axis] = sum / span.length;
        }
    }
}
