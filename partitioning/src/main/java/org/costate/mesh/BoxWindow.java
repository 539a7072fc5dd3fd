package org.costate.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The cubes of a {@link Box} from {@code low}, inclusive, to {@code high}, exclusive, along all three axes. Cells are
 * numbered within a cube first, then along x, y and z.
 */
public record BoxWindow(Box box, int[] low, int[] high) {
    private static final List<String> SIDES = List.of("left", "right", "bottom", "top", "back", "front");

    /** A window without cells, which still knows the names of the boundaries. */
    public static BoxWindow empty(Box box) {
        return new BoxWindow(box, new int[3], new int[3]);
    }

    public int cubeCount() {
        return width(0) * width(1) * width(2);
    }

    /** Where along an axis of the whole box a cube of this window lies. */
    public int position(int cube, int axis) {
        int stride = axis == 0 ? 1 : axis == 1 ? width(0) : width(0) * width(1);
        return low[axis] + cube / stride % width(axis);
    }

    public Cells cells() {
        int[][] corners = box.corners();
        int stride = box.cellType().vertexCount();
        byte[] types = new byte[cubeCount() * corners.length];
        Arrays.fill(types, (byte) box.cellType().ordinal());
        int[] nodes = new int[types.length * stride];
        for (int cube = 0, at = 0; cube < cubeCount(); cube++) {
            int origin = node(position(cube, 0) - low[0], position(cube, 1) - low[1], position(cube, 2) - low[2]);
            for (int[] cell : corners) {
                for (int corner : cell) {
                    nodes[at++] = origin + node(corner & 1, corner >> 1 & 1, corner >> 2);
                }
            }
        }
        return new Cells(box.dimension(), 1, types, stride, nodes, coordinates());
    }

    /** The sides of the whole box, numbered from 1, with the facets that this window has on them. */
    public Groups boundaries() {
        List<Group> sides = new ArrayList<>();
        for (int side = 0; side < 2 * box.dimension(); side++) {
            sides.add(new Group(SIDES.get(side), side + 1, facets(side / 2, side % 2)));
        }
        return new Groups(List.copyOf(sides));
    }

    private int[] facets(int axis, int end) {
        CellType type = box.cellType();
        int[][] corners = box.corners();
        IntStream.Builder inCube = IntStream.builder();
        for (int cell = 0; cell < corners.length; cell++) {
            for (int side = 0; side < type.facetCount(); side++) {
                boolean onEnd = true;
                for (int k = 0; k < type.facetType(side).vertexCount(); k++) {
                    onEnd &= (corners[cell][type.facetNode(side, k)] >> axis & 1) == end;
                }
                if (onEnd) {
                    inCube.add(Facet.of(cell, side));
                }
            }
        }
        int[] pattern = inCube.build().toArray();
        return IntStream.range(0, cubeCount())
                .filter(cube -> position(cube, axis) == end * (box.cubes(axis) - 1))
                .flatMap(cube -> IntStream.of(pattern)
                        .map(facet -> Facet.of(cube * corners.length + Facet.cell(facet), Facet.side(facet))))
                .toArray();
    }

    private double[] coordinates() {
        int dimension = box.dimension();
        double[] coordinates = new double[dimension * points(0) * points(1) * points(2)];
        for (int node = 0; node * dimension < coordinates.length; node++) {
            for (int axis = 0, rest = node; axis < dimension; rest /= points(axis), axis++) {
                double share = (double) (low[axis] + rest % points(axis)) / box.cubes(axis);
                coordinates[node * dimension + axis] = share * box.size()[axis];
            }
        }
        return coordinates;
    }

    private int node(int i, int j, int k) {
        return i + points(0) * (j + points(1) * k);
    }

    private int points(int axis) {
        return axis < box.dimension() ? width(axis) + 1 : 1;
    }

    private int width(int axis) {
        return high[axis] - low[axis];
    }
}
