package org.costate.data;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.costate.element.Selection;

/** A k-d tree of points (Bentley, 1975), with the box around each of its branches. */
final class PointTree {
    private static final int LEAF = 8;

    /** What a search looks at. */
    interface Search {
        /** Whether a branch may hold something, given its box's least squared distance. */
        boolean enters(int branch, double square);

        void visit(int point, double square);
    }

    private final int axes;
    private final double[] points;
    private final int[] order;
    private final double[] boxes;

    PointTree(int axes, double[] points) {
        this.axes = axes;
        this.points = points;
        order = IntStream.range(0, points.length / axes).toArray();
        boxes = new double[2 * axes * branches()];
        build(1, 0, order.length);
    }

    /** Branches are numbered from 1, and below this. */
    int branches() {
        return 4 * (order.length / LEAF + 1);
    }

    double least(int branch, int axis) {
        return boxes[2 * (branch * axes + axis)];
    }

    double greatest(int branch, int axis) {
        return boxes[2 * (branch * axes + axis) + 1];
    }

    /** Nearer branches come first. */
    void search(double[] position, Search search) {
        search(1, 0, order.length, square(1, position), position, search);
    }

    /** Fills in the nearest points and their squared distances, in ascending order. There must be as many. */
    void nearest(double[] position, int[] found, double[] squares) {
        Arrays.fill(squares, Double.POSITIVE_INFINITY);
        int last = found.length - 1;
        search(position, new Search() {
            @Override
            public boolean enters(int branch, double square) {
                return square < squares[last];
            }

            @Override
            public void visit(int point, double square) {
                if (square < squares[last]) {
                    int at = last;
                    for (; at > 0 && squares[at - 1] > square; at--) {
                        squares[at] = squares[at - 1];
                        found[at] = found[at - 1];
                    }
                    squares[at] = square;
                    found[at] = point;
                }
            }
        });
    }

    /** For each branch, the largest of its points' numbers. */
    double[] maxima(double[] byPoint) {
        double[] maxima = new double[branches()];
        maximum(1, 0, order.length, byPoint, maxima);
        return maxima;
    }

    private double maximum(int branch, int from, int to, double[] byPoint, double[] maxima) {
        int middle = (from + to) >>> 1;
        if (to - from > LEAF) {
            maxima[branch] = Math.max(
                    maximum(2 * branch, from, middle, byPoint, maxima),
                    maximum(2 * branch + 1, middle, to, byPoint, maxima));
        } else {
            forEach(from, to, point -> maxima[branch] = Math.max(maxima[branch], byPoint[point]));
        }
        return maxima[branch];
    }

    private void forEach(int from, int to, IntConsumer action) {
        for (int i = from; i < to; i++) {
            action.accept(order[i]);
        }
    }

    private void search(int branch, int from, int to, double square, double[] position, Search search) {
        if (!search.enters(branch, square)) {
            return;
        }
        if (to - from <= LEAF) {
            for (int i = from; i < to; i++) {
                double sum = 0;
                for (int a = 0; a < axes; a++) {
                    double gap = points[order[i] * axes + a] - position[a];
                    sum += gap * gap;
                }
                search.visit(order[i], sum);
            }
            return;
        }
        int middle = (from + to) >>> 1;
        double left = square(2 * branch, position);
        double right = square(2 * branch + 1, position);
        if (left <= right) {
            search(2 * branch, from, middle, left, position, search);
        }
        search(2 * branch + 1, middle, to, right, position, search);
        if (left > right) {
            search(2 * branch, from, middle, left, position, search);
        }
    }

    private double square(int branch, double[] position) {
        double sum = 0;
        for (int a = 0; a < axes; a++) {
            double below = least(branch, a) - position[a];
            double gap = below > 0 ? below : position[a] - greatest(branch, a);
            sum += gap > 0 ? gap * gap : 0;
        }
        return sum;
    }

    private void build(int branch, int from, int to) {
        int widest = 0;
        for (int a = 0; a < axes; a++) {
            double least = Double.POSITIVE_INFINITY;
            double greatest = Double.NEGATIVE_INFINITY;
            for (int i = from; i < to; i++) {
                least = Math.min(least, points[order[i] * axes + a]);
                greatest = Math.max(greatest, points[order[i] * axes + a]);
            }
            boxes[2 * (branch * axes + a)] = least;
            boxes[2 * (branch * axes + a) + 1] = greatest;
            widest = greatest - least > greatest(branch, widest) - least(branch, widest) ? a : widest;
        }
        if (to - from > LEAF) {
            int middle = (from + to) >>> 1;
            int axis = widest;
            Selection.select(order, from, to - 1, middle, point -> points[point * axes + axis]);
            build(2 * branch, from, middle);
            build(2 * branch + 1, middle, to);
        }
    }
}
