package org.costate.meshfile;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.MissingNodes;

/** Lays out elements as a table of one degree: 2 if any is curved, and otherwise 1. Nodes keep their numbers. */
final class CellTable {
    /** A node this close to where it should be, as a share of its cell's size, is off only by rounding. */
    private static final double ROUNDING = 1e-9;
    /** The same, as a share of the coordinate itself, which the file gives to 16 digits. */
    private static final double LAST_DIGITS = 1e-14;

    private final Listing listing;
    private final int dimension;
    private final Elements elements;
    private final int[] chosen;
    private final Grouping.Advice advice;

    CellTable(Listing listing, int dimension, int[] chosen, Grouping.Advice advice) {
        this.advice = advice;
        this.listing = listing;
        this.dimension = dimension;
        this.elements = listing.elements(dimension);
        this.chosen = chosen;
    }

    Cells cells() {
        int degree = IntStream.of(chosen).anyMatch(this::isCurved) ? 2 : 1;
        Set<CellType> shapes = EnumSet.noneOf(CellType.class);
        byte[] types = new byte[chosen.length];
        int missing = 0;
        for (int cell = 0; cell < chosen.length; cell++) {
            ElementKind type = elements.type(chosen[cell]);
            checkFlat(chosen[cell]);
            shapes.add(type.shape());
            types[cell] = (byte) type.shape().ordinal();
            missing += Math.max(0, type.shape().nodeCount(degree) - type.nodeCount());
        }
        double[] coordinates = new double[(listing.nodeCount() + missing) * dimension];
        for (int i = 0; i < listing.nodeCount() * dimension; i++) {
            coordinates[i] = listing.coordinate(i / dimension, i % dimension);
        }
        int stride = Cells.stride(shapes, degree);
        Cells cells = new Cells(dimension, degree, types, stride, new int[chosen.length * stride], coordinates);
        for (int cell = 0, next = listing.nodeCount(); cell < chosen.length; cell++) {
            for (int k = 0; k < cells.type(cell).nodeCount(degree); k++) {
                boolean listed = k < elements.type(chosen[cell]).nodeCount();
                cells.nodes()[cell * stride + k] = listed ? elements.node(chosen[cell], k) : next++;
                if (!listed) {
                    MissingNodes.interpolate(cells, cell, k);
                }
            }
        }
        return cells;
    }

    private boolean isCurved(int element) {
        ElementKind type = elements.type(element);
        for (int k = type.shape().vertexCount(); k < type.nodeCount(); k++) {
            int[] span = MissingNodes.span(type.shape(), k);
            for (int axis = 0; axis < dimension; axis++) {
                double sum = 0;
                for (int vertex : span) {
                    sum += coordinate(element, vertex, axis);
                }
                if (differs(element, k, axis, sum / span.length)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The coordinates beyond the mesh's dimension are dropped, so they must be constant. */
    private void checkFlat(int element) {
        for (int axis = dimension; axis < 3; axis++) {
            for (int k = 1; k < elements.type(element).nodeCount(); k++) {
                if (differs(element, k, axis, coordinate(element, 0, axis))) {
                    throw listing.error(
                            elements,
                            element,
                            "is not parallel to the " + (dimension == 1 ? "x axis" : "xy plane") + ", as a " + dimension
                                    + "D mesh must be. If cells of a higher dimension are missing, "
                                    + advice.addCells());
                }
            }
        }
    }

    private boolean differs(int element, int k, int axis, double expected) {
        double off = Math.abs(coordinate(element, k, axis) - expected);
        if (off <= LAST_DIGITS * Math.abs(expected)) {
            return false;
        }
        double size = 0;
        for (int along = 0; along < 3; along++) {
            size += Math.abs(coordinate(element, 1, along) - coordinate(element, 0, along));
        }
        return off > ROUNDING * size;
    }

    private double coordinate(int element, int k, int axis) {
        return listing.coordinate(elements.node(element, k), axis);
    }
}
