package org.costate.element;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;

/** The distances between the ends of a cell's edges. */
public final class EdgeLengths {
    private EdgeLengths() {}

    public static DoubleStream of(Cells cells, int cell) {
        return IntStream.range(0, cells.type(cell).edgeCount()).mapToDouble(edge -> length(cells, cell, edge));
    }

    /** Those of the edges that bound one side. The ends of an interval have none. */
    public static DoubleStream ofSide(Cells cells, int cell, int side) {
        CellType type = cells.type(cell);
        if (type.dimension() == 1) {
            return DoubleStream.empty();
        }
        Set<Integer> vertices = IntStream.range(0, type.facetType(side).vertexCount())
                .mapToObj(k -> type.facetNode(side, k))
                .collect(Collectors.toSet());
        return IntStream.range(0, type.edgeCount())
                .filter(edge -> vertices.contains(type.edgeVertex(edge, 0)))
                .filter(edge -> vertices.contains(type.edgeVertex(edge, 1)))
                .mapToDouble(edge -> length(cells, cell, edge));
    }

    private static double length(Cells cells, int cell, int edge) {
        CellType type = cells.type(cell);
        int from = cells.node(cell, type.edgeVertex(edge, 0));
        int to = cells.node(cell, type.edgeVertex(edge, 1));
        return Math.sqrt(IntStream.range(0, cells.dimension())
                .mapToDouble(axis -> Math.pow(cells.coordinate(to, axis) - cells.coordinate(from, axis), 2))
                .sum());
    }
}
