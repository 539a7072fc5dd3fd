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
    private final double[] fractions;
    private final double[] rates;
    private transient @Nullable GridBlock block;

    /** @param timed whether the last axis is time */
    public Grid(List<GridAxis> axes, boolean timed, Source source) {
        this.axes = axes.toArray(GridAxis[]::new);
        this.source = source;
        scale = axes.stream()
                .limit(axes.size() - (timed ? 1 : 0))
                .mapToDouble(axis -> axis.last() - axis.first())
                .max()
                .orElse(0);
        lower = new int[axes.size()];
        upper = new int[axes.size()];
        corner = new int[axes.size()];
        fractions = new double[axes.size()];
        rates = new double[axes.size()];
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
    public boolean evaluate(double[] point, Jet jet) {
        boolean inside = true;
        for (int a = 0; a < axes.length; a++) {
            GridAxis axis = axes[a];
            boolean reached = axis.reaches(point[a], scale);
            double coordinate = reached ? point[a] : Math.max(axis.first(), Math.min(axis.last(), point[a]));
            lower[a] = axis.interval(coordinate);
            upper[a] = Math.min(axis.size() - 1, lower[a] + 1);
            fractions[a] = (coordinate - axis.lines()[lower[a]]) / axis.length(lower[a]);
            rates[a] = reached ? 1 / axis.length(lower[a]) : 0;
            inside &= reached;
        }
        // A point beyond the block was not expected, as on a moving mesh, and more will follow.
        GridBlock values = holding(0.25);
        for (int bits = 0; bits < 1 << axes.length; bits++) {
            for (int a = 0; a < axes.length; a++) {
                corner[a] = (bits >> a & 1) == 0 ? lower[a] : upper[a];
            }
            inside &= addCorner(bits, values, jet);
        }
        return inside;
    }

    private boolean addCorner(int bits, GridBlock values, Jet jet) {
        long place = values.place(corner);
        double weight = weight(bits, -1, -1);
        for (int c = 0; c < jet.width(); c++) {
            double value = values.get(place, c);
            if (Double.isNaN(value)) {
                return Math.abs(weight) < NEGLIGIBLE;
            }
            jet.add(c, -1, -1, weight * value);
            for (int a = 0; a < axes.length && jet.order() > 0; a++) {
                jet.add(c, a, -1, weight(bits, a, -1) * value);
                for (int b = 0; b < axes.length && jet.order() > 1; b++) {
                    jet.add(c, a, b, a == b ? 0 : weight(bits, a, b) * value);
                }
            }
        }
        return true;
    }

    /** A corner's weight, differentiated along up to two different axes. */
    private double weight(int bits, int along, int across) {
        double weight = 1;
        for (int a = 0; a < axes.length; a++) {
            boolean far = (bits >> a & 1) == 1;
            weight *=
                    a == along || a == across ? (far ? rates[a] : -rates[a]) : (far ? fractions[a] : 1 - fractions[a]);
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
