package org.costate.report.preview;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.mesh.CellType;
import org.costate.mesh.Group;
import org.costate.mesh.LongIndex;

/** The samples of all ranks as one mesh. Where ranks share a sample, the lowest rank's node stands for it. */
final class Mosaic {
    private static final CellType[] TYPES = CellType.values();
    /** Values take 16 bits, and the largest number means that a node has none. */
    private static final int ABSENT = 0xFFFF;

    private final int[][] places;
    private final int size;

    /** {@code keys} holds those of each rank's samples. */
    Mosaic(long[][] keys) {
        LongIndex index = new LongIndex();
        places = new int[keys.length][];
        for (int rank = 0; rank < keys.length; rank++) {
            places[rank] = new int[keys[rank].length];
            for (int i = 0; i < keys[rank].length; i++) {
                places[rank][i] = index.add(keys[rank][i]);
            }
        }
        size = index.size();
    }

    /** Coordinates are counted from the lowest corner, so that single precision does for a mesh far from the origin. */
    Bundle mesh(int dimension, Sample sample, double[][] coordinates, long[][] shapes, List<Group> boundaries) {
        double[] origin = new double[dimension];
        float[] points = new float[dimension * size];
        for (int axis = 0; axis < dimension; axis++) {
            double[] values = merged(coordinates, dimension, axis);
            origin[axis] = range(values)[0];
            for (int node = 0; node < size; node++) {
                points[axis * size + node] = (float) (values[node] - origin[axis]);
            }
        }
        Bundle bundle = new Bundle();
        bundle.doubles("origin", origin);
        bundle.unsigned("degree", new int[] {sample.degree()});
        bundle.floats("points", points);
        boundaries.forEach(group -> bundle.text("boundary", group.name()));
        for (int rank = 0; rank < shapes.length; rank++) {
            bundle.unsigned("shapes", renumbered(shapes[rank], places[rank], sample.degree()));
        }
        return bundle;
    }

    /**
     * Adds each component of a field, as steps between its least and its greatest value.
     *
     * @param shared whether the rows are those of samples, which ranks share, and not those of each rank's own shapes
     */
    void addValues(Bundle bundle, double[][] rows, int width, boolean shared) {
        for (int component = 0; component < width; component++) {
            double[] values = shared ? merged(rows, width, component) : joined(rows, width, component);
            double[] range = range(values);
            double scale = range[1] > range[0] ? (ABSENT - 1) / (range[1] - range[0]) : 0;
            int[] steps = new int[values.length];
            for (int node = 0; node < values.length; node++) {
                steps[node] = Double.isFinite(values[node]) ? (int) ((values[node] - range[0]) * scale + 0.5) : ABSENT;
            }
            bundle.doubles("range", range);
            bundle.unsigned("steps", steps);
        }
    }

    private double[] merged(double[][] rows, int width, int component) {
        double[] values = new double[size];
        Arrays.fill(values, Double.NaN);
        for (int rank = 0; rank < rows.length; rank++) {
            for (int i = 0; i < places[rank].length; i++) {
                // A field may end at the border of a rank.
                if (Double.isNaN(values[places[rank][i]])) {
                    values[places[rank][i]] = rows[rank][i * width + component];
                }
            }
        }
        return values;
    }

    private static double[] joined(double[][] rows, int width, int component) {
        return Arrays.stream(rows)
                .flatMapToDouble(
                        own -> IntStream.range(0, own.length / width).mapToDouble(i -> own[i * width + component]))
                .toArray();
    }

    private static double[] range(double[] values) {
        double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        for (double value : values) {
            if (Double.isFinite(value)) {
                range[0] = Math.min(range[0], value);
                range[1] = Math.max(range[1], value);
            }
        }
        return range;
    }

    private static int[] renumbered(long[] shapes, int[] places, int degree) {
        int[] words = new int[shapes.length];
        for (int at = 0; at < shapes.length; ) {
            int end = at + 2 + TYPES[(int) shapes[at]].nodeCount(degree);
            words[at] = (int) shapes[at];
            words[at + 1] = (int) shapes[at + 1];
            for (int k = at + 2; k < end; k++) {
                words[k] = places[(int) shapes[k]];
            }
            at = end;
        }
        return words;
    }
}
