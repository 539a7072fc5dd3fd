package org.costate.part;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.mesh.CellNode;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.mesh.LongIndex;
import org.costate.mesh.ShapeFunctions;
import org.costate.mesh.Subdivision;

/**
 * A reference cell refined a number of times: the pattern that is stamped on every unrefined cell of its type.
 *
 * @param nodes the points of each child, whose number is its path as in {@link Subdivision#toAncestor}
 * @param points reference coordinates, which are dyadic and so exact
 * @param faces for each point, the smallest face of the cell that holds it, as a bit for each of its vertices
 */
record Lattice(CellType type, int degree, int[] nodes, double[] points, int[] faces) {
    static Lattice of(CellType type, int levels, int degree) {
        int perChild = type.nodeCount(degree);
        int[] nodes = new int[perChild << (type.dimension() * levels)];
        LongIndex known = new LongIndex();
        DoubleStream.Builder points = DoubleStream.builder();
        IntStream.Builder faces = IntStream.builder();
        ShapeFunctions linear = new ShapeFunctions(type, 1);
        double[] point = new double[type.dimension()];
        for (int i = 0; i < nodes.length; i++) {
            for (int axis = 0; axis < point.length; axis++) {
                point[axis] = type.coordinate(i % perChild, axis);
            }
            Subdivision.toAncestor(type, i / perChild, levels, point);
            int count = known.size();
            nodes[i] = known.add(NodeId.of(0, point));
            if (nodes[i] == count) {
                int face = 0;
                for (int vertex = 0; vertex < type.vertexCount(); vertex++) {
                    face |= linear.value(vertex, point) == 0 ? 0 : 1 << vertex;
                }
                faces.add(face);
                for (double coordinate : point) {
                    points.add(coordinate);
                }
            }
        }
        return new Lattice(
                type, degree, nodes, points.build().toArray(), faces.build().toArray());
    }

    int childCount() {
        return nodes.length / type.nodeCount(degree);
    }

    int point(int child, int k) {
        return nodes[child * type.nodeCount(degree) + k];
    }

    /** The children's {@link Facet}s that make up one side of the cell. */
    int[] facetsOn(int side) {
        int outside = -1;
        for (int k = 0; k < type.facetType(side).vertexCount(); k++) {
            outside &= ~(1 << type.facetNode(side, k));
        }
        IntStream.Builder facets = IntStream.builder();
        for (int child = 0; child < childCount(); child++) {
            for (int childSide = 0; childSide < type.facetCount(); childSide++) {
                int spanned = 0;
                for (int k = 0; k < type.facetType(childSide).vertexCount(); k++) {
                    spanned |= faces[point(child, type.facetNode(childSide, k))];
                }
                if ((spanned & outside) == 0) {
                    facets.add(Facet.of(child, childSide));
                }
            }
        }
        return facets.build().toArray();
    }

    /** The children's {@link CellNode}s at a vertex of the cell, or of their edges along the edge with this midpoint. */
    int[] nodesOn(int node) {
        int inside = IntStream.of(type.span(node)).map(vertex -> 1 << vertex).sum();
        boolean isVertex = node < type.vertexCount();
        int first = isVertex ? 0 : type.vertexCount();
        int[][] spans = IntStream.range(first, first + (isVertex ? type.vertexCount() : type.edgeCount()))
                .mapToObj(type::span)
                .toArray(int[][]::new);
        IntStream.Builder found = IntStream.builder();
        for (int child = 0; child < childCount(); child++) {
            for (int i = 0; i < spans.length; i++) {
                int spanned = 0;
                for (int vertex : spans[i]) {
                    spanned |= faces[point(child, vertex)];
                }
                if ((spanned & ~inside) == 0) {
                    found.add(CellNode.of(child, first + i));
                }
            }
        }
        return found.build().toArray();
    }
}
