package org.costate.data;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Scattered values at some times, each with points of its own, and linear between those times. */
public final class Snapshots implements Interpolant {
    private static final long serialVersionUID = 1L;

    /** A step reads two, and the step before it perhaps a third. */
    private static final int KEPT = 3;

    private final GridAxis times;
    private final int axes;
    private final int width;
    private final int[] starts;
    private final double[] points;
    private final double[] values;
    private transient @Nullable Map<Integer, Interpolant> fits;
    private transient @Nullable Jet part;

    /**
     * @param axes in space
     * @param starts the first point of each time, and then the number of points
     */
    public Snapshots(GridAxis times, int axes, int[] starts, double[] points, double[] values) {
        this.times = times;
        this.axes = axes;
        this.starts = starts;
        this.points = points;
        this.values = values;
        width = values.length / (points.length / axes);
    }

    @Override
    public double[] box() {
        double[] box = Arrays.copyOf(Boxes.around(axes, points), 2 * axes + 2);
        box[2 * axes] = times.first();
        box[2 * axes + 1] = times.last();
        return box;
    }

    @Override
    public boolean evaluate(double[] point, Jet jet) {
        int before = times.interval(point[axes]);
        double rate = 1 / times.length(before);
        double fraction = (point[axes] - times.lines()[before]) * rate;
        boolean reached = add(before, 1 - fraction, -rate, point, jet);
        return add(before + 1, fraction, rate, point, jet) && reached;
    }

    private boolean add(int time, double weight, double rate, double[] point, Jet jet) {
        if (weight == 0 && (jet.order() == 0 || rate == 0)) {
            return true;
        }
        part = part == null ? new Jet(axes, width) : part;
        part.clear(jet.order());
        boolean reached = fit(time).evaluate(point, part);
        for (int c = 0; c < width; c++) {
            jet.add(c, -1, -1, weight * part.get(c, -1, -1));
            jet.add(c, axes, -1, rate * part.get(c, -1, -1));
            for (int a = 0; a < axes && jet.order() > 0; a++) {
                jet.add(c, a, -1, weight * part.get(c, a, -1));
                jet.add(c, a, axes, rate * part.get(c, a, -1));
                jet.add(c, axes, a, rate * part.get(c, a, -1));
                for (int b = 0; b < axes; b++) {
                    jet.add(c, a, b, weight * part.get(c, a, b));
                }
            }
        }
        return reached;
    }

    private Interpolant fit(int time) {
        fits = fits == null ? new LinkedHashMap<>(2 * KEPT, 0.75f, true) : fits;
        Interpolant fit = fits.get(time);
        if (fit == null) {
            fit = new Remembered(new ScatteredFit(
                    axes,
                    false,
                    Arrays.copyOfRange(points, starts[time] * axes, starts[time + 1] * axes),
                    Arrays.copyOfRange(values, starts[time] * width, starts[time + 1] * width)));
            fits.put(time, fit);
            if (fits.size() > KEPT) {
                fits.remove(fits.keySet().iterator().next());
            }
        }
        return fit;
    }
}
