package org.costate.element;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import org.costate.mesh.Cells;
import org.costate.mesh.Facet;

/** Finds the cell that holds a point, by a hierarchy of bounding boxes. It belongs to one thread. */
public final class Locator {
    /** How far outside a cell, in reference coordinates, a point may lie: room for coordinates rounded in a file. */
    public static final double REACH = 1e-3;

    /** Two meshes of one curved domain overlap each other a little. So far, in cells, a function is extrapolated. */
    public static final double OVERHANG = 0.5;

    private static final double ROUNDING = 1e-10;
    private static final int LEAF = 4;

    private final int dimension;
    private final double reach;
    private final long[] ids;
    private final Cells cells;
    private final CellMap map;
    private final NearestPoint nearestPoint;
    private final int[] order;
    private final double[] cellBoxes;
    private final double[] boxes;
    private final double[] trial;
    private int found;
    private double excess;

    /**
     * Indexes the chosen cells.
     *
     * @param degree that of the cells' maps
     * @param ids the lowest one wins where cells meet
     */
    public Locator(Cells cells, int[] chosen, int degree, long[] ids) {
        this(cells, chosen, degree, ids, REACH);
    }

    /** With another reach than {@link #REACH}. */
    public Locator(Cells cells, int[] chosen, int degree, long[] ids, double reach) {
        this.cells = cells;
        nearestPoint = new NearestPoint(cells, degree);
        this.reach = reach;
        this.ids = ids;
        dimension = cells.dimension();
        map = new CellMap(cells, degree);
        trial = new double[dimension];
        order = chosen.clone();
        int count = order.length;
        cellBoxes = emptyBoxes(Arrays.stream(chosen).max().orElse(-1) + 1);
        for (int cell : chosen) {
            bound(cell, degree);
        }
        boxes = emptyBoxes(4 * (count / LEAF + 1));
        build(1, 0, count);
    }

    /** The cell that holds a position or is nearest within {@link #REACH}, or -1. Fills in its reference coordinates. */
    public int find(double[] position, double[] reference) {
        found = -1;
        excess = reach;
        search(1, 0, order.length, position, (point, cell) -> consider(cell, point, reference));
        return found;
    }

    /** Gives every cell that has a position within reach, with its reference coordinates there. */
    public void forEachNear(double[] position, ObjIntConsumer<double[]> visitor) {
        search(1, 0, order.length, position, (point, cell) -> {
            if (map.invert(cell, point, trial) < reach) {
                visitor.accept(trial, cell);
            }
        });
    }

    /** How far outside its cell the last point lay. */
    public double excess() {
        return excess;
    }

    /** A point on a side of a cell, and how far it is from the position that was asked for. */
    public record Nearest(int cell, int side, double[] reference, double distance) {}

    /** The nearest point on those sides that are accepted, as {@link Facet}s. Its distance is infinite if there is none. */
    public Nearest nearest(double[] position, IntPredicate accepted) {
        Nearest none = new Nearest(-1, Rule.INTERIOR, new double[dimension], Double.POSITIVE_INFINITY);
        return order.length == 0 ? none : nearest(1, 0, order.length, position, accepted, none);
    }

    /** Branch and bound, with the nearer box first. */
    private Nearest nearest(int box, int from, int to, double[] position, IntPredicate accepted, Nearest known) {
        if (distance(boxes, box, position) > known.distance) {
            return known;
        }
        Nearest best = known;
        if (to - from > LEAF) {
            int[] ends = {from, (from + to) >>> 1, to};
            int first = distance(boxes, 2 * box, position) <= distance(boxes, 2 * box + 1, position) ? 0 : 1;
            for (int half : new int[] {first, 1 - first}) {
                best = nearest(2 * box + half, ends[half], ends[half + 1], position, accepted, best);
            }
            return best;
        }
        for (int i = from; i < to; i++) {
            int cell = order[i];
            for (int side = 0; side < cells.type(cell).facetCount(); side++) {
                if (accepted.test(Facet.of(cell, side)) && distance(cellBoxes, cell, position) <= best.distance) {
                    double distance = nearestPoint.onSide(cell, side, position, trial);
                    if (distance < best.distance || (distance == best.distance && ids[cell] < ids[best.cell])) {
                        best = new Nearest(cell, side, trial.clone(), distance);
                    }
                }
            }
        }
        return best;
    }

    private double distance(double[] limits, int box, double[] position) {
        double square = 0;
        for (int axis = 0; axis < dimension; axis++) {
            int at = 2 * (box * dimension + axis);
            double gap = Math.max(0, Math.max(limits[at] - position[axis], position[axis] - limits[at + 1]));
            square += gap * gap;
        }
        return Math.sqrt(square);
    }

    /** Gives the cells whose boxes hold a position. */
    private void search(int box, int from, int to, double[] position, ObjIntConsumer<double[]> visitor) {
        if (!contains(boxes, box, position)) {
            return;
        }
        if (to - from > LEAF) {
            search(2 * box, from, (from + to) >>> 1, position, visitor);
            search(2 * box + 1, (from + to) >>> 1, to, position, visitor);
            return;
        }
        for (int i = from; i < to; i++) {
            int cell = order[i];
            if (contains(cellBoxes, cell, position)) {
                visitor.accept(position, cell);
            }
        }
    }

    private void consider(int cell, double[] position, double[] reference) {
        double outside = map.invert(cell, position, trial);
        outside = outside < ROUNDING ? 0 : outside;
        if (outside < excess || (outside == excess && found >= 0 && ids[cell] < ids[found])) {
            found = cell;
            excess = outside;
            System.arraycopy(trial, 0, reference, 0, dimension);
        }
    }

    private void build(int box, int from, int to) {
        int widest = 0;
        for (int axis = 0; axis < dimension; axis++) {
            int at = 2 * (box * dimension + axis);
            for (int i = from; i < to; i++) {
                include(boxes, at, cellBoxes[2 * (order[i] * dimension + axis)]);
                include(boxes, at, cellBoxes[2 * (order[i] * dimension + axis) + 1]);
            }
            int best = 2 * (box * dimension + widest);
            widest = boxes[at + 1] - boxes[at] > boxes[best + 1] - boxes[best] ? axis : widest;
        }
        if (to - from > LEAF) {
            int middle = (from + to) >>> 1;
            int along = widest;
            Selection.select(order, from, to - 1, middle, cell -> centre(cell, along));
            build(2 * box, from, middle);
            build(2 * box + 1, middle, to);
        }
    }

    private double centre(int cell, int axis) {
        return cellBoxes[2 * (cell * dimension + axis)] + cellBoxes[2 * (cell * dimension + axis) + 1];
    }

    /** A curved cell may bulge beyond its nodes, by a fraction of its size. */
    private void bound(int cell, int degree) {
        for (int axis = 0; axis < dimension; axis++) {
            int at = 2 * (cell * dimension + axis);
            for (int k = 0; k < cells.type(cell).nodeCount(degree); k++) {
                include(cellBoxes, at, cells.coordinate(cells.node(cell, k), axis));
            }
            double margin = (cellBoxes[at + 1] - cellBoxes[at]) * Math.max(dimension * reach, degree == 1 ? 0 : 0.5);
            cellBoxes[at] -= margin;
            cellBoxes[at + 1] += margin;
        }
    }

    private boolean contains(double[] limits, int box, double[] position) {
        for (int axis = 0; axis < dimension; axis++) {
            int at = 2 * (box * dimension + axis);
            if (!(position[axis] >= limits[at] && position[axis] <= limits[at + 1])) {
                return false;
            }
        }
        return true;
    }

    private double[] emptyBoxes(int count) {
        double[] limits = new double[2 * dimension * count];
        Arrays.setAll(limits, i -> i % 2 == 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
        return limits;
    }

    private static void include(double[] limits, int at, double coordinate) {
        limits[at] = Math.min(limits[at], coordinate);
        limits[at + 1] = Math.max(limits[at + 1], coordinate);
    }
}
