package org.costate.element;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;

/** The distances between the ends of a cell's edges. */
public final class EdgeLengths {
    private EdgeLengths() {}

    public static DoubleStream of(Cells cells, int cell) {
        CellType type = cells.type(cell);
        return IntStream.range(0, type.edgeCount()).mapToDouble(edge -> {
            int from = cells.node(cell, type.edgeVertex(edge, 0));
            int to = cells.node(cell, type.edgeVertex(edge, 1));
            return Math.sqrt(IntStream.range(0, cells.dimension())
                    .mapToDouble(axis -> Math.pow(cells.coordinate(to, axis) - cells.coordinate(from, axis), 2))
                    .sum());
        });
    }
}
