package org.costate.mesh;

import java.util.Arrays;

/**
 * Uniform refinement of a reference cell into 2^d children of its own type and orientation.
 *
 * <p>Tetrahedra are cut as by Bey (1995), whose descendants fall into three similarity classes and so never degenerate.
 * Two of his children are mirrored; they have vertices 0 and 2 swapped here, which changes none of the later cuts.
 */
public final class Subdivision {
    private static final int[][][] CHILDREN =
            Arrays.stream(CellType.values()).map(Subdivision::children).toArray(int[][][]::new);

    private Subdivision() {}

    /**
     * Moves a reference point of a cell to the reference cell of its ancestor, in place. The map is affine, and exact
     * for dyadic points.
     *
     * @param path which child the cell is, in its lowest d bits; which child its parent is, in the next d; and so on
     */
    public static void toAncestor(CellType type, long path, int levels, double[] point) {
        int dimension = type.dimension();
        int inSimplex = type.simplexAxes();
        for (int level = 0; level < levels; level++) {
            int[] child = CHILDREN[type.ordinal()][(int) (path >> (dimension * level)) & ((1 << dimension) - 1)];
            double x = point[0];
            double y = dimension > 1 ? point[1] : 0;
            double z = dimension > 2 ? point[2] : 0;
            for (int axis = 0; axis < dimension; axis++) {
                double origin = type.coordinate(child[0], axis);
                if (axis < inSimplex) {
                    point[axis] = origin
                            + x * (type.coordinate(child[1], axis) - origin)
                            + (inSimplex > 1 ? y * (type.coordinate(child[2], axis) - origin) : 0)
                            + (inSimplex > 2 ? z * (type.coordinate(child[3], axis) - origin) : 0);
                } else {
                    point[axis] = origin + 0.5 * point[axis];
                }
            }
        }
    }

    private static int[][] children(CellType type) {
        return switch (type) {
            case TRIANGLE -> new int[][] {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {4, 5, 3}};
            case TETRAHEDRON ->
                new int[][] {
                    {0, 4, 6, 7}, {4, 1, 5, 8}, {6, 5, 2, 9}, {7, 8, 9, 3},
                    {4, 6, 7, 8}, {5, 6, 4, 8}, {6, 7, 8, 9}, {8, 5, 6, 9}
                };
            case PRISM ->
                new int[][] {
                    {0, 6, 8, 12, 15, 17}, {6, 1, 7, 15, 13, 16}, {8, 7, 2, 17, 16, 14}, {7, 8, 6, 16, 17, 15},
                    {12, 15, 17, 3, 9, 11}, {15, 13, 16, 9, 4, 10}, {17, 16, 14, 11, 10, 5}, {16, 17, 15, 10, 11, 9}
                };
            case POINT, LINE, QUADRILATERAL, HEXAHEDRON -> {
                int[][] children = new int[type.vertexCount()][type.vertexCount()];
                for (int corner = 0; corner < children.length; corner++) {
                    for (int vertex = 0; vertex < children.length; vertex++) {
                        children[corner][vertex] = type.nodeBetween(corner, vertex);
                    }
                }
                yield children;
            }
        };
    }
}
