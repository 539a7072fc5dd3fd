package org.costate.linalg.sparse;

/** Finds where a pattern keeps several blocks of one row, about as fast as they could be read from a table. It belongs to one thread. */
public final class BlockSearch {
    /** A bisection takes about as long as noting the positions of this many blocks. */
    private static final int BISECTION = 24;

    private final Pattern pattern;
    private final int[] where;
    private int lastRow = -1;

    public BlockSearch(Pattern pattern) {
        this.pattern = pattern;
        where = new int[pattern.columns().points()];
    }

    /**
     * For some consecutive entries of a list of columns, which the row must hold unless they are negative. The position is -1 where
     * either point is negative.
     *
     * @param step the distance between the results in their array
     */
    public void find(int row, int[] columns, int from, int count, int[] positions, int to, int step) {
        boolean located = row >= 0 && pattern.start[row + 1] - pattern.start[row] <= BISECTION * count;
        if (located && row != lastRow) {
            pattern.locate(row, where);
            lastRow = row;
        }
        for (int j = 0, at = to; j < count; j++, at += step) {
            int column = columns[from + j];
            positions[at] = (row | column) < 0 ? -1 : located ? where[column] : pattern.position(row, column);
        }
    }
}
