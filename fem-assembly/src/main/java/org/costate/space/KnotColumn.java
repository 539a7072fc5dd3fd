package org.costate.space;

/**
 * A control in time at some of its nodes. An array of real numbers has its indices for nodes, and no coordinates.
 *
 * @param extra the name of the extra control vector that this is a piece of, and otherwise empty
 * @param times those of its knots
 * @param coordinates one entry for each axis of each node
 * @param values node by node, then knot by knot, {@code width} entries each
 */
public record KnotColumn(
        String field,
        String extra,
        boolean real,
        int width,
        double[] times,
        long[] ids,
        double[] coordinates,
        double[] values) {
    /** The same control with other rows. */
    public KnotColumn with(long[] otherIds, double[] otherValues) {
        return new KnotColumn(field, extra, real, width, times, otherIds, new double[0], otherValues);
    }

    /** Where a value is. */
    public int place(int row, int knot, int component) {
        return (row * times.length + knot) * width + component;
    }
}
