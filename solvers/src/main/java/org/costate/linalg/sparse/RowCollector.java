package org.costate.linalg.sparse;

import java.util.Arrays;
import java.util.function.IntConsumer;

/** Puts the columns of successive rows into a {@link Pattern}'s order, without repeats. */
final class RowCollector implements IntConsumer {
    private final Layout layout;
    private final int[] lastRow;
    private int[] columns = new int[1024];
    private int row = 1;
    private int rowStart;
    private int blocks;

    RowCollector(Layout layout) {
        this.layout = layout;
        lastRow = new int[layout.points()];
    }

    @Override
    public void accept(int column) {
        if (lastRow[column] != row) {
            lastRow[column] = row;
            if (blocks == columns.length) {
                columns = Arrays.copyOf(columns, 2 * blocks);
            }
            // The sign bit sorts wide columns first.
            columns[blocks++] = layout.size(column) > 1 ? column | Integer.MIN_VALUE : column;
        }
    }

    /** Finishes a row and returns its first narrow block. */
    int endRow() {
        Arrays.sort(columns, rowStart, blocks);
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
}
