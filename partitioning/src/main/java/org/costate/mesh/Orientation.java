package org.costate.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Renumbers the nodes within cells, which moves no cell. */
public final class Orientation {
    private static final int[][] MIRRORS =
            Arrays.stream(CellType.values()).map(Orientation::mirror).toArray(int[][]::new);
    /** A rotation of a tetrahedron, which brings the next of its three inner diagonals into the place of 02-13. */
    private static final int[] TURN = permutation(CellType.TETRAHEDRON, 1, 2, 0, 3);
    /** Keeps rounding from deciding between diagonals of equal length. */
    private static final double CLEARLY_LESS = 1 - 1e-9;

    private Orientation() {}

    /**
     * Makes every cell positively oriented, in place, and turns each tetrahedron so that {@link Subdivision} cuts it
     * along its shortest diagonal, as Zhang (1995) advises. Throws {@link BadCellException} for a flat or folded cell.
     */
    public static void normalise(Cells cells) {
        Jacobians jacobians = new Jacobians(cells);
        int[] scratch = new int[cells.stride()];
        for (int cell = 0; cell < cells.count(); cell++) {
            if (jacobians.isMirrored(cell)) {
                permute(cells, cell, MIRRORS[cells.type(cell).ordinal()], scratch);
            }
            if (cells.type(cell) == CellType.TETRAHEDRON) {
                for (int turns = turnsToShortestDiagonal(cells, cell); turns > 0; turns--) {
                    permute(cells, cell, TURN, scratch);
                }
            }
        }
    }

    private static int turnsToShortestDiagonal(Cells cells, int cell) {
        int best = 0;
        double shortest = Double.POSITIVE_INFINITY;
        for (int turns = 0; turns < 3; turns++) {
            double squared = 0;
            for (int axis = 0; axis < 3; axis++) {
                double twice = cells.coordinate(cells.node(cell, turns), axis)
                        + cells.coordinate(cells.node(cell, (turns + 2) % 3), axis)
                        - cells.coordinate(cells.node(cell, (turns + 1) % 3), axis)
                        - cells.coordinate(cells.node(cell, 3), axis);
                squared += twice * twice;
            }
            if (squared < CLEARLY_LESS * shortest) {
                shortest = squared;
                best = turns;
            }
        }
        return best;
    }

    private static void permute(Cells cells, int cell, int[] from, int[] scratch) {
        System.arraycopy(cells.nodes(), cell * cells.stride(), scratch, 0, scratch.length);
        for (int k = 0; k < cells.type(cell).nodeCount(cells.degree()); k++) {
            cells.nodes()[cell * cells.stride() + k] = scratch[from[k]];
        }
    }

    private static int[] mirror(CellType type) {
        return switch (type) {
            case POINT -> permutation(type, 0);
            case LINE -> permutation(type, 1, 0);
            case TRIANGLE -> permutation(type, 0, 2, 1);
            case QUADRILATERAL -> permutation(type, 0, 3, 2, 1);
            case TETRAHEDRON -> permutation(type, 0, 2, 1, 3);
            case HEXAHEDRON -> permutation(type, 0, 3, 2, 1, 4, 7, 6, 5);
            case PRISM -> permutation(type, 0, 2, 1, 3, 5, 4);
        };
    }

    /** Extends a symmetry of the vertices to all nodes. */
    private static int[] permutation(CellType type, int... vertices) {
        return IntStream.range(0, type.nodeCount(2))
                .map(node -> type.nodeBetween(
                        Arrays.stream(type.span(node)).map(k -> vertices[k]).toArray()))
                .toArray();
    }
}
