package org.costate.element;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.mesh.ShapeFunctions;

/** Points and sides of the reference cells. */
public final class ReferenceCell {
    /** Reference coordinates are dyadic, or thirds, so a point is on a side to rounding or far from it. */
    private static final double ROUNDING = 1e-12;

    private ReferenceCell() {}

    /** The coordinates of one of the mesh's nodes. */
    public static double[] node(CellType type, int node) {
        double[] point = new double[type.dimension()];
        Arrays.setAll(point, axis -> type.coordinate(node, axis));
        return point;
    }

    /** Those of a side, in the side's own order, or of the whole cell for {@link Rule#INTERIOR}. */
    public static int[] vertices(CellType type, int side) {
        return side == Rule.INTERIOR
                ? IntStream.range(0, type.vertexCount()).toArray()
                : IntStream.range(0, type.facetType(side).vertexCount())
                        .map(k -> type.facetNode(side, k))
                        .toArray();
    }

    /** The mean of those vertices. */
    public static double[] centre(CellType type, int side) {
        int[] vertices = vertices(type, side);
        double[] centre = new double[type.dimension()];
        Arrays.setAll(
                centre,
                axis -> Arrays.stream(vertices)
                                .mapToDouble(k -> type.coordinate(k, axis))
                                .sum()
                        / vertices.length);
        return centre;
    }

    /** Whether a point of the cell lies on the vertex, edge or side that has these vertices. */
    public static boolean liesOn(CellType type, int[] vertices, double[] point) {
        ShapeFunctions linear = new ShapeFunctions(type, 1);
        return Arrays.stream(vertices).mapToDouble(k -> linear.value(k, point)).sum() > 1 - ROUNDING;
    }

    /** The first side on which a point lies, or {@link Rule#INTERIOR}. */
    public static int sideOf(CellType type, double[] point) {
        return IntStream.range(0, type.facetCount())
                .filter(side -> liesOn(type, vertices(type, side), point))
                .findFirst()
                .orElse(Rule.INTERIOR);
    }

    /** The functions of an element whose nodes lie on the vertex, edge or side that has these vertices. */
    public static int[] functionsOn(FiniteElement element, CellType type, int[] vertices) {
        return IntStream.range(0, element.count(type))
                .filter(k -> liesOn(type, vertices, element.node(type, k)))
                .toArray();
    }

    /** The functions of an element that do not vanish on a side, or all of them for {@link Rule#INTERIOR}. */
    public static int[] trace(FiniteElement element, CellType type, int side) {
        if (element instanceof QuadraturePoints) {
            return functionsOn(element, type, vertices(type, side));
        }
        return IntStream.range(0, element.count(type))
                .filter(k -> side == Rule.INTERIOR
                        || IntStream.range(0, type.facetType(side).nodeCount(2))
                                .mapToObj(j -> node(type, type.facetNode(side, j)))
                                .anyMatch(point -> Math.abs(element.value(type, k, point)) > ROUNDING))
                .toArray();
    }
}
