package org.costate.data;

import java.io.Serializable;
import java.util.Arrays;

/** The ascending coordinates of a grid's lines along one axis, or of the rows of a time series. */
public record GridAxis(double[] lines) implements Serializable {
    /** Coordinates that differ by this share of the whole span differ by rounding. */
    private static final double ROUNDING = 1e-12;

    /** A point may lie this share of the span beyond an end: a file in single precision, or of six digits, needs it. */
    private static final double REACH = 1e-5;

    /** The axis through some coordinates, in any order and with repeats. Sorts them in place. */
    public static GridAxis through(double[] coordinates) {
        Arrays.sort(coordinates);
        double tolerance = ROUNDING * (coordinates[coordinates.length - 1] - coordinates[0]);
        int count = 1;
        for (double coordinate : coordinates) {
            if (coordinate - coordinates[count - 1] > Math.max(tolerance, 4 * Math.ulp(coordinate))) {
                coordinates[count++] = coordinate;
            }
        }
        return new GridAxis(Arrays.copyOf(coordinates, count));
    }

    public int size() {
        return lines.length;
    }

    public double first() {
        return lines[0];
    }

    public double last() {
        return lines[lines.length - 1];
    }

    /** The line that is nearest to a coordinate. */
    public int nearest(double coordinate) {
        int below = interval(coordinate);
        return below + 1 < lines.length && lines[below + 1] - coordinate < coordinate - lines[below]
                ? below + 1
                : below;
    }

    /**
     * The first line of the interval that holds a coordinate, or of the nearest one. On a line it is the interval
     * before, whose slope is the one that an implicit time step has crossed.
     */
    public int interval(double coordinate) {
        double key = coordinate - ROUNDING * (last() - first());
        int low = 0;
        int high = lines.length - 2;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (lines[middle] < key) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** The length of an interval, which is infinite if there is only one line, so that nothing has a slope. */
    double length(int interval) {
        return lines.length == 1 ? Double.POSITIVE_INFINITY : lines[interval + 1] - lines[interval];
    }

    /** Whether a coordinate lies between the ends, but for the digits of a file. The scale is that of the whole grid. */
    boolean reaches(double coordinate, double scale) {
        double room = REACH * (lines.length == 1 ? scale : last() - first()) + 4 * Math.ulp(coordinate);
        return coordinate >= first() - room && coordinate <= last() + room;
    }
}
