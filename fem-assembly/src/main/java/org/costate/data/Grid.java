package org.costate.data;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Values at every crossing of some lines, interpolated multilinearly. With one axis it is a time series or a profile. */
public final class Grid implements Interpolant {
    private static final long serialVersionUID = 1L;

    /** A corner without a value does no harm if its weight is only rounding. */
    private static final double NEGLIGIBLE = 1e-9;

    /** Where the values are kept. */
    public interface Source extends Serializable {
        /** A block that holds at least the lines from {@code first} to {@code last} of each axis. */
        GridBlock read(int[] first, int[] last);
    }

    private final GridAxis[] axes;
    private final Source source;
    private final double scale;
    private final int[] lower;
    private final int[] upper;
    private final int[] corner;
    private final int spaceAxes;

    /** By axis, order of the derivative, and line from the lower one. */
    private final double[][][] weights;

    private boolean rounded;
    private transient @Nullable GridBlock block;

    /** @param timed whether the last axis is time */
    public Grid(List<GridAxis> axes, boolean timed, Source source) {
        this.axes = axes.toArray(GridAxis[]::new);
        this.source = source;
        spaceAxes = axes.size() - (timed ? 1 : 0);
        scale = axes.stream()
                .limit(spaceAxes)
                .mapToDouble(axis -> axis.last() - axis.first())
                .max()
                .orElse(0);
        lower = new int[axes.size()];
        upper = new int[axes.size()];
        corner = new int[axes.size()];
        weights = new double[axes.size()][3][3];
    }

    @Override
    public double[] box() {
        double[] box = new double[2 * axes.length];
        for (int a = 0; a < axes.length; a++) {
            box[2 * a] = axes[a].first();
            box[2 * a + 1] = axes[a].last();
        }
        return box;
    }

    @Override
    public void expect(double[] window) {
        for (int a = 0; a < axes.length; a++) {
            lower[a] = axes[a].interval(window[2 * a]);
            upper[a] = Math.min(axes[a].size() - 1, axes[a].interval(window[2 * a + 1]) + 1);
        }
        holding(0.02);
    }

    @Override
    public void roundKinks() {
        rounded = true;
    }

    @Override
    public boolean evaluate(double[] point, Jet jet) {
        boolean inside = true;
        for (int a = 0; a < axes.length; a++) {
            inside &= weigh(a, point[a]);
            corner[a] = lower[a];
        }
        // A point beyond the block was not expected, as on a moving mesh, and more will follow.
        GridBlock values = holding(0.25);
        for (int a = 0; a < axes.length; ) {
            inside &= addCorner(values, jet);
            for (a = 0; a < axes.length && ++corner[a] > upper[a]; a++) {
                corner[a] = lower[a];
            }
        }
        return inside;
    }

    /** Finds the lines of an axis that count at a coordinate, and their weights. Tells whether the axis reaches it. */
    private boolean weigh(int a, double wanted) {
        GridAxis axis = axes[a];
        boolean reached = axis.reaches(wanted, scale);
        double coordinate = reached ? wanted : Math.max(axis.first(), Math.min(axis.last(), wanted));
        int interval = axis.interval(coordinate);
        double rate = 1 / axis.length(interval);
        double fraction = (coordinate - axis.lines()[interval]) * rate;
        int line = fraction < 0.5 ? interval : interval + 1;
        if (rounded && a < spaceAxes && line > 0 && line < axis.size() - 1 && weighKink(a, line, coordinate)) {
            return true;
        }
        lower[a] = interval;
        upper[a] = Math.min(axis.size() - 1, interval + 1);
        double[][] own = weights[a];
        own[0][0] = 1 - fraction;
        own[0][1] = fraction;
        own[1][1] = reached ? rate : 0;
        own[1][0] = -own[1][1];
        own[2][0] = 0;
        own[2][1] = 0;
        return reached;
    }

    /** Within the band of a line, max(s, 0) of the distance s gives way to a quartic that joins it with two derivatives. */
    private boolean weighKink(int a, int line, double coordinate) {
        double before = axes[a].length(line - 1);
        double after = axes[a].length(line);
        double band = BAND * Math.min(before, after);
        double u = (coordinate - axes[a].lines()[line]) / band;
        if (Math.abs(u) >= 1) {
            return false;
        }
        lower[a] = line - 1;
        upper[a] = line + 1;
        double[] distance = {band * u, 1, 0};
        double[] ramp = {
            band * (3 + u * (8 + u * (6 - u * u))) / 16, (2 + u * (3 - u * u)) / 4, 3 * (1 - u * u) / (4 * band)
        };
        for (int order = 0; order < 3; order++) {
            double[] own = weights[a][order];
            own[0] = (ramp[order] - distance[order]) / before;
            own[2] = ramp[order] / after;
            own[1] = (order == 0 ? 1 : 0) - own[0] - own[2];
        }
        return true;
    }

    private boolean addCorner(GridBlock values, Jet jet) {
        long place = values.place(corner);
        double weight = weight(-1, -1);
        for (int c = 0; c < jet.width(); c++) {
            double value = values.get(place, c);
            if (Double.isNaN(value)) {
                return Math.abs(weight) < NEGLIGIBLE;
            }
            jet.add(c, -1, -1, weight * value);
            for (int a = 0; a < axes.length && jet.order() > 0; a++) {
                jet.add(c, a, -1, weight(a, -1) * value);
                for (int b = 0; b < axes.length && jet.order() > 1; b++) {
                    jet.add(c, a, b, weight(a, b) * value);
                }
            }
        }
        return true;
    }

    /** The corner's weight, differentiated along up to two axes. */
    private double weight(int along, int across) {
        double weight = 1;
        for (int a = 0; a < axes.length; a++) {
            weight *= weights[a][(a == along ? 1 : 0) + (a == across ? 1 : 0)][corner[a] - lower[a]];
        }
        return weight;
    }

    /** A block with the lines from {@code lower} to {@code upper}. A new one has a share of its width to spare. */
    private GridBlock holding(double spare) {
        GridBlock held = block;
        if (held != null && held.holds(lower) && held.holds(upper)) {
            return held;
        }
        int[] first = lower.clone();
        int[] last = upper.clone();
        for (int a = 0; a < axes.length; a++) {
            first[a] = held == null ? first[a] : Math.min(first[a], held.first(a));
            last[a] = held == null ? last[a] : Math.max(last[a], held.last(a));
            int margin = 1 + (int) (spare * (last[a] - first[a]));
            first[a] = Math.max(0, first[a] - margin);
            last[a] = Math.min(axes[a].size() - 1, last[a] + margin);
        }
        block = source.read(first, last);
        return block;
    }
}
