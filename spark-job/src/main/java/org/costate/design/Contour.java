package org.costate.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.part.Part;

/**
 * One rank's piece of the closed boundary of the body in which a field is above a level. Each face of a cell is clipped to the
 * body, and in 3D the cuts of a cell's faces join into polygons. Both cells of a face cut it alike, so there are no holes on any
 * type of cell. Where the body meets the end of the field's cells, their clipped facets close it.
 */
final class Contour {
    /** A cut stays this share of an edge away from its ends, so that no triangle collapses in single precision. */
    private static final double CLEARANCE = 1e-3;

    private final VertexField field;
    private final Part part;
    private final double level;
    private final Set<List<Integer>> uncoveredFacets = new HashSet<>();

    /** A vertex in the body if both nodes are the same, and else the place between them at which the body ends. */
    private record Corner(int inside, int outside) {
        boolean isCut() {
            return inside != outside;
        }

        long key() {
            return (long) inside << Integer.SIZE | outside;
        }
    }

    Contour(VertexField field, double level) {
        this.field = field;
        this.part = field.part();
        this.level = level;
        for (int cell = field.covered().nextClearBit(0);
                cell < part.cellCount();
                cell = field.covered().nextClearBit(cell + 1)) {
            for (int side = 0; side < part.type(cell).facetCount(); side++) {
                uncoveredFacets.add(sorted(facet(cell, side)));
            }
        }
    }

    /** In 3D: polygons that run anticlockwise as seen from outside. */
    List<List<Point>> surface() {
        List<List<Point>> polygons = new ArrayList<>();
        for (int cell : cellsInBody()) {
            Map<Long, List<Corner>> cuts = new TreeMap<>();
            for (int side = 0; side < part.type(cell).facetCount(); side++) {
                List<Corner> clipped = clipped(facet(cell, side));
                cuts(clipped).forEach(cut -> cuts.put(cut.get(1).key(), cut));
                if (!clipped.isEmpty() && isOpen(cell, side)) {
                    polygons.add(points(clipped));
                }
            }
            while (!cuts.isEmpty()) {
                // The polygon across the cell runs along each cut against the direction that the cut has in its face.
                List<Corner> loop = new ArrayList<>();
                for (List<Corner> cut = cuts.remove(cuts.keySet().iterator().next());
                        cut != null;
                        cut = cuts.remove(cut.get(0).key())) {
                    loop.add(cut.get(1));
                }
                polygons.add(points(loop));
            }
        }
        return polygons;
    }

    /** In 2D: anticlockwise polygons that cover the body. */
    List<List<Point>> area() {
        return Arrays.stream(cellsInBody())
                .mapToObj(cell -> points(clipped(vertices(cell))))
                .toList();
    }

    /** In 2D: segments that have the body on their left. */
    List<List<Point>> outline() {
        List<List<Point>> segments = new ArrayList<>();
        for (int cell : cellsInBody()) {
            cuts(clipped(vertices(cell))).forEach(cut -> segments.add(points(cut)));
            for (int side = 0; side < part.type(cell).facetCount(); side++) {
                int[] ends = facet(cell, side);
                if ((isInside(ends[0]) || isInside(ends[1])) && isOpen(cell, side)) {
                    segments.add(points(List.of(nearest(ends[0], ends[1]), nearest(ends[1], ends[0]))));
                }
            }
        }
        return segments;
    }

    private int[] cellsInBody() {
        return IntStream.range(0, part.ownedCellCount())
                .filter(cell -> field.covered().get(cell)
                        && Arrays.stream(vertices(cell)).anyMatch(this::isInside))
                .toArray();
    }

    /** Sutherland and Hodgman (1974). It joins opposite corners of a quadrilateral that are both in the body. */
    private List<Corner> clipped(int[] polygon) {
        List<Corner> corners = new ArrayList<>();
        for (int k = 0; k < polygon.length; k++) {
            int node = polygon[k];
            int next = polygon[(k + 1) % polygon.length];
            if (isInside(node)) {
                corners.add(new Corner(node, node));
            }
            if (isInside(node) != isInside(next)) {
                corners.add(isInside(node) ? new Corner(node, next) : new Corner(next, node));
            }
        }
        return corners;
    }

    /** The sides of a clipped polygon that cross the original one, each by its two ends. */
    private static List<List<Corner>> cuts(List<Corner> clipped) {
        return IntStream.range(0, clipped.size())
                .mapToObj(k -> List.of(clipped.get(k), clipped.get((k + 1) % clipped.size())))
                .filter(side -> side.get(0).isCut() && side.get(1).isCut())
                .toList();
    }

    /** The place in the body that is nearest to one end of an edge. */
    private Corner nearest(int end, int other) {
        return new Corner(isInside(end) ? end : other, end);
    }

    private List<Point> points(List<Corner> corners) {
        return corners.stream().map(this::point).toList();
    }

    private Point point(Corner corner) {
        Point inside = position(corner.inside());
        if (!corner.isCut()) {
            return inside;
        }
        double high = field.values()[corner.inside()];
        double share = (high - level) / (high - field.values()[corner.outside()]);
        return inside.towards(position(corner.outside()), Math.max(CLEARANCE, Math.min(1 - CLEARANCE, share)));
    }

    private Point position(int node) {
        return new Point(
                part.coordinate(node, 0),
                part.coordinate(node, 1),
                part.dimension() == 3 ? part.coordinate(node, 2) : 0);
    }

    private boolean isInside(int node) {
        return field.values()[node] > level;
    }

    /** Whether no cell of the field lies beyond a facet. */
    private boolean isOpen(int cell, int side) {
        return Arrays.binarySearch(part.exterior(), Facet.of(cell, side)) >= 0
                || (!uncoveredFacets.isEmpty() && uncoveredFacets.contains(sorted(facet(cell, side))));
    }

    private int[] vertices(int cell) {
        return IntStream.range(0, part.type(cell).vertexCount())
                .map(k -> part.node(cell, k))
                .toArray();
    }

    private int[] facet(int cell, int side) {
        CellType type = part.type(cell);
        return IntStream.range(0, type.facetType(side).vertexCount())
                .map(k -> part.node(cell, type.facetNode(side, k)))
                .toArray();
    }

    private static List<Integer> sorted(int[] nodes) {
        return Arrays.stream(nodes).sorted().boxed().toList();
    }
}
