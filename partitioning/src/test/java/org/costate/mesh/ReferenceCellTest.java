package org.costate.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReferenceCellTest {
    @ParameterizedTest
    @EnumSource
    void shapeFunctionsAreOneAtTheirOwnNodeAndHaveTheirDerivatives(CellType type) {
        for (int degree = 1; degree <= 2; degree++) {
            ShapeFunctions shapes = new ShapeFunctions(type, degree);
            for (int k = 0; k < shapes.count(); k++) {
                for (int node = 0; node < shapes.count(); node++) {
                    assertThat(shapes.value(k, point(type, node))).isCloseTo(k == node ? 1 : 0, within(0.0));
                }
                for (int axis = 0; axis < type.dimension(); axis++) {
                    double[] at = {0.1, 0.2, 0.3};
                    double slope = shapes.derivative(k, at, axis);
                    at[axis] += 0.5; // Central differences are exact for quadratics.
                    double ahead = shapes.value(k, at);
                    at[axis] -= 1;
                    assertThat(slope).isCloseTo(ahead - shapes.value(k, at), within(1e-13));
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TRIANGLE", "QUADRILATERAL", "TETRAHEDRON", "HEXAHEDRON", "PRISM"})
    void facetsAreAffineImagesOfTheirTypeAndFaceOutwards(CellType type) {
        for (int facet = 0; facet < type.facetCount(); facet++) {
            CellType facetType = type.facetType(facet);
            double[] origin = point(type, type.facetNode(facet, 0));
            double[] s = minus(point(type, type.facetNode(facet, 1)), origin);
            double[] t = type.dimension() == 2
                    ? new double[] {0, 0, 1}
                    : minus(point(type, type.facetNode(facet, facetType.vertexCount() - 1)), origin);
            double outwards = 0;
            for (int axis = 0; axis < 3; axis++) {
                for (int k = 0; k < facetType.nodeCount(2); k++) {
                    assertThat(type.coordinate(type.facetNode(facet, k), axis))
                            .isEqualTo(origin[axis]
                                    + facetType.coordinate(k, 0) * s[axis]
                                    + facetType.coordinate(k, 1) * t[axis]);
                }
                double normal = s[(axis + 1) % 3] * t[(axis + 2) % 3] - s[(axis + 2) % 3] * t[(axis + 1) % 3];
                outwards += normal * (origin[axis] - 0.25);
            }
            assertThat(outwards).isPositive();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aNodeLiesBetweenTheVerticesThatSpanIt(CellType type) {
        for (int node = 0; node < type.nodeCount(2); node++) {
            assertThat(type.nodeBetween(type.span(node))).isEqualTo(node);
            boolean onEdge = node >= type.vertexCount() && node < type.vertexCount() + type.edgeCount();
            assertThat(type.span(node).length == 2).isEqualTo(onEdge);
        }
    }

    @Test
    void tetrahedraHaveThreeShapesAfterAnyNumberOfRefinements() {
        double[][] skewed = {{1, 0, 0}, {3, 7, 0}, {2, 5, 13}};
        int levels = 4;
        Set<List<Double>> shapes = new HashSet<>();
        for (int path = 0; path < 1 << (3 * levels); path++) {
            double[][] corners = new double[4][];
            for (int k = 0; k < 4; k++) {
                double[] at = point(CellType.TETRAHEDRON, k);
                Subdivision.toAncestor(CellType.TETRAHEDRON, path, levels, at);
                corners[k] = IntStream.range(0, 3)
                        .mapToDouble(axis -> dot(skewed[axis], at))
                        .toArray();
            }
            shapes.add(IntStream.range(0, 16)
                    .mapToObj(pair -> minus(corners[pair / 4], corners[pair % 4]))
                    .map(edge -> dot(edge, edge))
                    .sorted()
                    .toList());
        }
        assertThat(shapes).hasSize(3);
    }

    @Test
    void tetrahedraAreTurnedToBeCutAlongTheirShortestDiagonal() {
        double[] corners = {0, 0, 0, 1, 0, 0, 1, 1, 0.1, 0, 1, 0};
        for (int[] order : new int[][] {{0, 1, 2, 3}, {1, 0, 2, 3}, {0, 2, 1, 3}, {2, 0, 1, 3}, {0, 1, 3, 2}}) {
            Cells cells = new Cells(3, 1, new byte[] {(byte) CellType.TETRAHEDRON.ordinal()}, 4, order, corners);
            Orientation.normalise(cells);
            assertThat(Math.abs(cells.node(0, 0) - cells.node(0, 2))).isEqualTo(2);
            assertThat(new Jacobians(cells).volume(0)).isCloseTo(0.1 / 6, within(1e-15));
        }
    }

    private static double[] point(CellType type, int node) {
        return IntStream.range(0, 3)
                .mapToDouble(axis -> type.coordinate(node, axis))
                .toArray();
    }

    private static double[] minus(double[] a, double[] b) {
        return new double[] {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    }

    private static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }
}
