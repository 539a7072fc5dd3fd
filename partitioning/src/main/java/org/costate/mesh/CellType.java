package org.costate.mesh;

import java.util.Arrays;

/**
 * A reference cell: the unit simplex, the cube [0, 1]^d, or the prism that is the unit triangle times [0, 1].
 *
 * <p>Nodes are in the order of VTK's quadratic cells: vertices, then edge midpoints, then centres of quadrilateral
 * faces, then the centre of a hexahedron. The nodes of degree 1 are thus the first of those of degree 2.
 */
@SuppressWarnings("ImmutableEnumChecker") // The tables never leave this class.
public enum CellType {
    POINT(0, 1, "000", ""),
    LINE(1, 2, "000 200 100", "0 1"),
    TRIANGLE(2, 3, "000 200 020 100 110 010", "01 12 20"),
    QUADRILATERAL(2, 4, "000 200 220 020 100 210 120 010 110", "01 12 23 30"),
    TETRAHEDRON(3, 4, "000 200 020 002 100 110 010 001 101 011", "013 123 203 021"),
    HEXAHEDRON(
            3,
            8,
            "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021"
                    + " 011 211 101 121 110 112 111",
            "0473 1265 0154 3762 0321 4567"),
    PRISM(3, 6, "000 200 020 002 202 022 100 110 010 102 112 012 001 201 021 101 111 011", "021 345 0143 1254 2035");

    /** The most nodes that any cell has. */
    public static final int MOST_NODES = 27;

    private final int dimension;
    private final int vertexCount;
    private final int[][] doubledCoordinates;
    private final int[][] facetNodes;
    private final int[][] spans;

    /** Each word of {@code nodes} is twice a node's x, y and z; each word of {@code facets} lists a facet's vertices. */
    CellType(int dimension, int vertexCount, String nodes, String facets) {
        this.dimension = dimension;
        this.vertexCount = vertexCount;
        this.doubledCoordinates = digits(nodes);
        this.facetNodes = Arrays.stream(digits(facets)).map(this::withMidpoints).toArray(int[][]::new);
        this.spans = Arrays.stream(doubledCoordinates).map(this::verticesAround).toArray(int[][]::new);
    }

    public int dimension() {
        return dimension;
    }

    public boolean isSimplex() {
        return vertexCount == dimension + 1;
    }

    /** The cell is the unit simplex in this many of its first axes, times [0, 1] along each of the others. */
    public int simplexAxes() {
        return isSimplex() ? dimension : dimension == 3 && vertexCount == 6 ? 2 : 0;
    }

    /** A reference coordinate of the centroid. */
    public double centre(int axis) {
        return axis < simplexAxes() ? 1.0 / (simplexAxes() + 1) : 0.5;
    }

    public int vertexCount() {
        return vertexCount;
    }

    /** The number of Lagrange nodes of degree 1 or 2. */
    public int nodeCount(int degree) {
        return degree == 1 ? vertexCount : doubledCoordinates.length;
    }

    /** A reference coordinate of a node: 0, 1/2 or 1. */
    public double coordinate(int node, int axis) {
        return 0.5 * doubledCoordinates[node][axis];
    }

    /** The vertices whose mean is this node: one for a vertex, two for an edge's midpoint, four or eight otherwise. */
    public int[] span(int node) {
        return spans[node].clone();
    }

    public int edgeCount() {
        return switch (this) {
            case POINT -> 0;
            case LINE -> 1;
            case TRIANGLE, QUADRILATERAL -> vertexCount;
            case TETRAHEDRON, HEXAHEDRON, PRISM -> 3 * vertexCount / 2;
        };
    }

    /** End 0 or 1 of an edge. The edge's midpoint is node {@code vertexCount() + edge}. */
    public int edgeVertex(int edge, int end) {
        return spans[vertexCount + edge][end];
    }

    public int facetCount() {
        return facetNodes.length;
    }

    /** The type of one of the facets of this cell. */
    public CellType facetType(int facet) {
        return switch (this) {
            case POINT, LINE -> POINT;
            case TRIANGLE, QUADRILATERAL -> LINE;
            case TETRAHEDRON -> TRIANGLE;
            case HEXAHEDRON -> QUADRILATERAL;
            case PRISM -> facet < 2 ? TRIANGLE : QUADRILATERAL;
        };
    }

    /**
     * The node of this cell that is node {@code k} of a facet, seen as a cell of {@link #facetType}. With the facet's
     * tangents s and t, the outward normal is s × t in 3D and (s_y, -s_x) in 2D. In 1D facet 0 is the end at 0.
     */
    public int facetNode(int facet, int k) {
        return facetNodes[facet][k];
    }

    /** The node in the middle of some vertices, which must span an edge, a quadrilateral or the whole cube. */
    public int nodeBetween(int... vertices) {
        int[] mean = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            for (int vertex : vertices) {
                mean[axis] += doubledCoordinates[vertex][axis];
            }
            mean[axis] /= vertices.length;
        }
        int node = 0;
        while (!Arrays.equals(doubledCoordinates[node], mean)) {
            node++;
        }
        return node;
    }

    private int[] withMidpoints(int[] vertices) {
        int count = vertices.length;
        int edges = count < 3 ? count - 1 : count;
        int[] nodes = Arrays.copyOf(vertices, count + edges + (count == 4 ? 1 : 0));
        for (int edge = 0; edge < edges; edge++) {
            nodes[count + edge] = nodeBetween(vertices[edge], vertices[(edge + 1) % count]);
        }
        if (count == 4) {
            nodes[8] = nodeBetween(vertices);
        }
        return nodes;
    }

    /** The vertices of the smallest face that holds a node: those whose linear shape function is not zero there. */
    private int[] verticesAround(int[] node) {
        int[] found = new int[vertexCount];
        int count = 0;
        for (int vertex = 0; vertex < vertexCount; vertex++) {
            int[] corner = doubledCoordinates[vertex];
            boolean near = Arrays.stream(corner, 0, simplexAxes()).sum() > 0
                    || Arrays.stream(node, 0, simplexAxes()).sum() < 2;
            for (int axis = 0; axis < dimension; axis++) {
                near &= axis < simplexAxes()
                        ? corner[axis] == 0 || node[axis] > 0
                        : Math.abs(corner[axis] - node[axis]) < 2;
            }
            if (near) {
                found[count++] = vertex;
            }
        }
        return Arrays.copyOf(found, count);
    }

    private static int[][] digits(String words) {
        return Arrays.stream(words.split(" ", -1))
                .filter(word -> !word.isEmpty())
                .map(word -> word.chars().map(digit -> digit - '0').toArray())
                .toArray(int[][]::new);
    }
}
