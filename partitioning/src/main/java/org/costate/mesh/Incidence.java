package org.costate.mesh;

import java.util.stream.IntStream;

/** The cells around each vertex, in ascending order and in compressed rows. */
public record Incidence(int[] starts, int[] around) {
    public static Incidence of(Cells cells) {
        int[] starts = new int[cells.nodeCount() + 1];
        for (int cell = 0; cell < cells.count(); cell++) {
            for (int k = cells.type(cell).vertexCount() - 1; k >= 0; k--) {
                starts[cells.node(cell, k)]++;
            }
        }
        for (int node = 1; node < starts.length; node++) {
            starts[node] += starts[node - 1];
        }
        int[] around = new int[starts[starts.length - 1]];
        for (int cell = cells.count() - 1; cell >= 0; cell--) {
            for (int k = cells.type(cell).vertexCount() - 1; k >= 0; k--) {
                around[--starts[cells.node(cell, k)]] = cell;
            }
        }
        return new Incidence(starts, around);
    }

    public int count(int vertex) {
        return starts[vertex + 1] - starts[vertex];
    }

    public int cell(int vertex, int i) {
        return around[starts[vertex] + i];
    }

    /**
     * A {@link CellNode} for each cell that has the edge between two nodes, or that has the vertex if they are the same
     * node, in ascending order.
     */
    public IntStream cellNodes(Cells cells, int from, int to) {
        IntStream.Builder found = IntStream.builder();
        for (int i = 0; i < count(from); i++) {
            int cell = cell(from, i);
            CellType type = cells.type(cell);
            int a = cells.vertexIndex(cell, from);
            int b = cells.vertexIndex(cell, to);
            if (a == b) {
                found.add(CellNode.of(cell, a));
            }
            for (int edge = 0; edge < type.edgeCount(); edge++) {
                if (type.edgeVertex(edge, 0) == Math.min(a, b) && type.edgeVertex(edge, 1) == Math.max(a, b)) {
                    found.add(CellNode.of(cell, type.vertexCount() + edge));
                }
            }
        }
        return found.build();
    }
}
