package org.costate.data;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Values at distinct scattered points, by the modified Shepard method (Franke and Nielson, 1980). Each point has a plane
 * through its value that fits its neighbours, and the planes are blended with the weights (1 - d²/R²)³ / d⁴ within a
 * radius R. So the result passes through the data, is exact if they are linear, and has two derivatives.
 */
public final class ScatteredFit implements Interpolant {
    private static final long serialVersionUID = 1L;

    /** In spacings: how far the data reach, and the radius R, at which a weight has fallen to nothing. */
    private static final double REACH = 2;

    private static final double RADIUS = 2.5;

    /** Added to d², as a share of R², so that a weight is finite at its own point. */
    private static final double CORE = 1e-12;

    private final int axes;
    private final int width;
    private final double[] box;
    private final double[] units;
    private final double[] points;
    private final double[] values;
    private transient @Nullable Blend blend;

    /** @param timed whether the last axis is time. Its span then counts as much as the widest one in space */
    public ScatteredFit(int axes, boolean timed, double[] points, double[] values) {
        this.axes = axes;
        this.values = values;
        width = values.length / (points.length / axes);
        box = Boxes.around(axes, points);
        units = new double[axes];
        Arrays.fill(units, 1);
        if (timed) {
            units[axes - 1] = Boxes.span(box, axes - 1) / Boxes.widest(box, axes - 1);
        }
        this.points = new double[points.length];
        Arrays.setAll(this.points, at -> points[at] / units[at % axes]);
    }

    @Override
    public double[] box() {
        return box;
    }

    @Override
    public boolean evaluate(double[] point, Jet jet) {
        if (blend == null) {
            blend = new Blend();
        }
        return blend.evaluate(point, jet);
    }

    /** The planes, and the sums over them at one position. */
    private final class Blend implements PointTree.Search {
        private final PointTree tree = new PointTree(axes, points);
        private final int count = points.length / axes;
        private final double[] slopes = new double[values.length * axes];
        private final double[] squaredRadii = new double[count];
        private final double[] largestRadii;
        private final double[] position = new double[axes];
        private final double[] offset = new double[axes];
        private final int[] nearest = new int[1];
        private final double[] nearestSquare = new double[1];

        /** Σ w and Σ w (plane - the nearest point's plane). Without that difference, w' would magnify rounding. */
        private final Jet weights = new Jet(axes, 1);

        private final Jet sums = new Jet(axes, width);
        private final Jet blended = new Jet(axes, width);
        private boolean reached;

        Blend() {
            for (int i = 0; i < count; i++) {
                Neighbourhood near = new Neighbourhood(tree, axes, points, i);
                System.arraycopy(near.slopes(values, width), 0, slopes, i * width * axes, width * axes);
                squaredRadii[i] = Math.pow(RADIUS * near.spacing(), 2);
            }
            largestRadii = tree.maxima(squaredRadii);
        }

        boolean evaluate(double[] point, Jet jet) {
            for (int a = 0; a < axes; a++) {
                position[a] = point[a] / units[a];
            }
            tree.nearest(position, nearest, nearestSquare);
            weights.clear(jet.order());
            sums.clear(jet.order());
            reached = nearestSquare[0] == 0;
            tree.search(position, this);
            blended.clear(jet.order());
            if (weights.get(0, -1, -1) > 0) {
                weights.invert();
                blended.addProduct(weights, sums);
            }
            for (int c = 0; c < width; c++) {
                jet.add(c, -1, -1, plane(nearest[0], c) + blended.get(c, -1, -1));
                for (int a = 0; a < axes; a++) {
                    jet.add(c, a, -1, (slope(nearest[0], c, a) + blended.get(c, a, -1)) / units[a]);
                    for (int b = 0; b < axes; b++) {
                        jet.add(c, a, b, blended.get(c, a, b) / (units[a] * units[b]));
                    }
                }
            }
            return reached;
        }

        @Override
        public boolean enters(int branch, double square) {
            return square < largestRadii[branch];
        }

        /** With s = d², the weight w(s) has the gradient 2 w' d, and the Hessian 2 w' I + 4 w'' d dᵀ. */
        @Override
        public void visit(int point, double square) {
            double radius = squaredRadii[point];
            if (square >= radius) {
                return;
            }
            reached |= square * RADIUS * RADIUS <= (1 + 1e-9) * radius * REACH * REACH;
            double rim = radius - square;
            double core = square + CORE * radius;
            double share = rim / radius;
            double weight = share * share * share / (core * core);
            double rate = -3 / rim - 2 / core;
            double first = 2 * weight * rate;
            double second = 4 * weight * (rate * rate - 3 / (rim * rim) + 2 / (core * core));
            for (int a = 0; a < axes; a++) {
                offset[a] = position[a] - points[point * axes + a];
            }
            addProduct(weights, 0, -1, 1, weight, first, second);
            for (int c = 0; c < width && point != nearest[0]; c++) {
                addProduct(sums, c, point, plane(point, c) - plane(nearest[0], c), weight, first, second);
            }
        }

        /** Adds the weight times a point's plane less the nearest one, or times a constant if the point is negative. */
        private void addProduct(Jet sum, int c, int point, double value, double weight, double first, double second) {
            sum.add(c, -1, -1, weight * value);
            for (int a = 0; a < axes && sum.order() > 0; a++) {
                sum.add(c, a, -1, first * offset[a] * value + weight * tilt(point, c, a));
                for (int b = 0; b < axes && sum.order() > 1; b++) {
                    sum.add(
                            c,
                            a,
                            b,
                            ((a == b ? first : 0) + second * offset[a] * offset[b]) * value
                                    + first * (offset[a] * tilt(point, c, b) + offset[b] * tilt(point, c, a)));
                }
            }
        }

        private double plane(int point, int c) {
            double sum = values[point * width + c];
            for (int a = 0; a < axes; a++) {
                sum += slope(point, c, a) * (position[a] - points[point * axes + a]);
            }
            return sum;
        }

        private double tilt(int point, int c, int axis) {
            return point < 0 ? 0 : slope(point, c, axis) - slope(nearest[0], c, axis);
        }

        private double slope(int point, int c, int axis) {
            return slopes[(point * width + c) * axes + axis];
        }
    }
}
