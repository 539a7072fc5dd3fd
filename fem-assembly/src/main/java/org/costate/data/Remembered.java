package org.costate.data;

import java.util.Arrays;
import org.costate.mesh.LongIndex;
import org.jspecify.annotations.Nullable;

/** Keeps the values of an interpolant that has to search, since every assembly asks for the same quadrature points. */
public final class Remembered implements Interpolant {
    private static final long serialVersionUID = 1L;

    /** About 100 MB. Further points are found anew each time. */
    private static final int MOST_POINTS = 2_000_000;

    private final Interpolant source;
    private final int axes;
    private transient @Nullable LongIndex index;

    /** The coordinates and then the values of each point. */
    private double[] rows = new double[0];

    public Remembered(Interpolant source) {
        this.source = source;
        axes = source.box().length / 2;
    }

    /** A number that is the same for equal points, and almost never for others. */
    static long hash(double[] point, int axes) {
        long hash = 0;
        for (int a = 0; a < axes; a++) {
            hash = (hash + Double.doubleToLongBits(point[a])) * 0x9E3779B97F4A7C15L;
            hash = (hash ^ hash >>> 32) * 0xBF58476D1CE4E5B9L;
        }
        return hash;
    }

    @Override
    public double[] box() {
        return source.box();
    }

    @Override
    public void roundKinks() {
        source.roundKinks();
    }

    @Override
    public boolean evaluate(double[] point, Jet jet) {
        if (jet.order() > 0) {
            return source.evaluate(point, jet);
        }
        index = index == null ? new LongIndex() : index;
        long key = hash(point, axes);
        int stride = axes + jet.width();
        int row = index.find(key) * stride;
        if (row >= 0 && Arrays.equals(rows, row, row + axes, point, 0, axes)) {
            for (int c = 0; c < jet.width(); c++) {
                jet.add(c, -1, -1, rows[row + axes + c]);
            }
            return true;
        }
        boolean reached = source.evaluate(point, jet);
        if (reached && row < 0 && index.size() < MOST_POINTS) {
            row = index.add(key) * stride;
            rows = row < rows.length ? rows : Arrays.copyOf(rows, 2 * (row + stride));
            System.arraycopy(point, 0, rows, row, axes);
            for (int c = 0; c < jet.width(); c++) {
                rows[row + axes + c] = jet.get(c, -1, -1);
            }
        }
        return reached;
    }
}
