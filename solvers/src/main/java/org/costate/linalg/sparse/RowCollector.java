package org.costate.linalg.sparse;

import java.util.Arrays;
import java.util.function.IntConsumer;

/** Puts the columns of successive rows into a {@link Pattern}'s order, without repeats. */
public final class RowCollector implements IntConsumer {
    /** Rows come nearly in order, so up to this length insertion is the fastest sort. */
    private static final int SHORT_ROW = 128;

    private final int[] offsets;
    private final int[] lastRow;
    private int[] columns;
    private int row = 1;
    private int rowStart;
    private int blocks;

    RowCollector(Layout layout) {
        offsets = layout.offsets;
        lastRow = new int[layout.points()];
        columns = new int[Math.max(16, layout.points())];
    }

    @Override
    public void accept(int column) {
        if (lastRow[column] != row) {
            makeRoom(1);
            add(column);
        }
    }

    /** The columns in a range of a list, leaving out negative ones. */
    public void acceptAll(int[] list, int from, int to) {
        makeRoom(to - from);
        for (int k = from; k < to; k++) {
            if (list[k] >= 0 && lastRow[list[k]] != row) {
                add(list[k]);
            }
        }
    }

    /** Sorts a range of a list. */
    public static void sort(int[] list, int from, int to) {
        if (to - from > SHORT_ROW) {
            Arrays.sort(list, from, to);
            return;
        }
        for (int k = from + 1; k < to; k++) {
            int value = list[k];
            int place = k;
            for (; place > from && list[place - 1] > value; place--) {
                list[place] = list[place - 1];
            }
            list[place] = value;
        }
    }

    /** Finishes a row and returns its first narrow block. */
    int endRow() {
        sort(columns, rowStart, blocks);
        int split = rowStart;
        while (split < blocks && columns[split] < 0) {
            columns[split++] &= Integer.MAX_VALUE;
        }
        rowStart = blocks;
        row++;
        return split;
    }

    int blocks() {
        return blocks;
    }

    int[] columns() {
        return Arrays.copyOf(columns, blocks);
    }

    private void add(int column) {
        lastRow[column] = row;
        // The sign bit sorts wide columns first.
        columns[blocks++] = offsets[column + 1] - offsets[column] > 1 ? column | Integer.MIN_VALUE : column;
    }

    private void makeRoom(int more) {
        if (more > columns.length - blocks) {
            columns = Arrays.copyOf(columns, Math.max(2 * blocks, blocks + more));
        }
    }
}
