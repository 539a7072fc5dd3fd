package org.costate.mesh;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A grid from the origin to {@code size}, with {@code cells} cubes along each axis.
 *
 * @param tensor whether the cubes are the cells; if not, each is cut into d! simplices around its diagonal (Kuhn 1960)
 */
public record Box(double[] size, int[] cells, boolean tensor) implements Serializable {
    public Box {
        if (size.length < 1
                || size.length > 3
                || cells.length != size.length
                || !Arrays.stream(size).allMatch(length -> length > 0 && Double.isFinite(length))
                || !Arrays.stream(cells).allMatch(count -> count > 0)) {
            throw new IllegalArgumentException("a box has a positive size and count along each of 1, 2 or 3 axes");
        }
    }

    public int dimension() {
        return size.length;
    }

    public CellType cellType() {
        return switch (dimension()) {
            case 1 -> CellType.LINE;
            case 2 -> tensor ? CellType.QUADRILATERAL : CellType.TRIANGLE;
            default -> tensor ? CellType.HEXAHEDRON : CellType.TETRAHEDRON;
        };
    }

    /** The cubes along an axis, which is 1 beyond the box's dimension. */
    public int cubes(int axis) {
        return axis < cells.length ? cells[axis] : 1;
    }

    public int cellsPerCube() {
        return corners().length;
    }

    /** Stops at {@link Long#MAX_VALUE}. */
    public long cellCount() {
        return (long) ((double) cubes(0) * cubes(1) * cubes(2) * cellsPerCube());
    }

    /** The vertices of each cell of a cube, as corners x + 2y + 4z, in an order that subdivision cuts in like shapes. */
    int[][] corners() {
        return switch (cellType()) {
            case POINT, LINE -> new int[][] {{0, 1}};
            case TRIANGLE -> new int[][] {{0, 1, 3}, {0, 3, 2}};
            case QUADRILATERAL -> new int[][] {{0, 1, 3, 2}};
            case TETRAHEDRON ->
                new int[][] {{0, 1, 3, 7}, {3, 2, 0, 7}, {0, 2, 6, 7}, {6, 4, 0, 7}, {0, 4, 5, 7}, {5, 1, 0, 7}};
            case HEXAHEDRON -> new int[][] {{0, 1, 3, 2, 4, 5, 7, 6}};
            case PRISM -> throw new IllegalStateException("a box has no prisms");
        };
    }
}
