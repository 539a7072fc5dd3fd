package org.costate.linalg.sparse;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Which blocks a local matrix stores, and where. Each row lists its wide columns and then its narrow ones, both
 * ascending, so that a kernel runs two loops without branches. A block's values are contiguous, row by row.
 */
public final class Pattern {
    /** Names the columns of a row, in any order and with any repeats. */
    @FunctionalInterface
    public interface Rows {
        void columns(int row, RowCollector columns);
    }

    private final Layout rows;
    private final Layout columns;
    final int[] start;
    final int[] split;
    final int[] column;
    /** The offset in a vector of each block's column. */
    final int[] entry;

    /** Rows keep their values in the order of the schedule, so that a product reads memory without jumps. */
    final int[] valueStart;

    /** The owned rows without ghost columns, then the others. */
    final int[] schedule;

    final int interior;
    private final int entries;
    private int[] mirrors = {};
    private int[] diagonals = {};

    public static Pattern of(Layout rows, Layout columns, Rows source) {
        if (rows.width() != columns.width() && Math.min(rows.width(), columns.width()) > 1) {
            throw new IllegalArgumentException("wide rows and wide columns must have the same size");
        }
        RowCollector collector = new RowCollector(columns);
        int[] start = new int[rows.points() + 1];
        int[] split = new int[rows.points()];
        for (int row = 0; row < rows.points(); row++) {
            source.columns(row, collector);
            split[row] = collector.endRow();
            start[row + 1] = collector.blocks();
        }
        return new Pattern(rows, columns, start, split, rows.sharing(collector.columns()));
    }

    /** Starts a pattern that is made of cells. */
    public static CellCouplings builder(Layout rows, Layout columns) {
        return new CellCouplings(rows, columns);
    }

    private Pattern(Layout rows, Layout columns, int[] start, int[] split, int[] column) {
        this.rows = rows;
        this.columns = columns;
        this.start = start;
        this.split = split;
        this.column = column;
        entry = columns.narrow() ? column : new int[column.length];
        for (int k = 0; k < column.length && entry != column; k++) {
            entry[k] = columns.offsets[column[k]];
        }
        valueStart = new int[split.length];
        schedule = new int[split.length];
        int inner = 0;
        int outer = schedule.length;
        for (int row = 0; row < split.length; row++) {
            schedule[isInterior(row) ? inner++ : --outer] = row;
        }
        interior = inner;
        Arrays.sort(schedule, inner, schedule.length);
        long end = 0;
        for (int row : schedule) {
            valueStart[row] = (int) end;
            end += (long) rows.size(row) * (columns.width() * (split[row] - start[row]) + start[row + 1] - split[row]);
        }
        if (end > Integer.MAX_VALUE - 16) {
            throw new IllegalStateException("a partition's matrix has over 2 billion entries: use more partitions");
        }
        entries = (int) end;
    }

    /** Whether the row is owned and has no ghost column. */
    boolean isInterior(int row) {
        return row < rows.ownedPoints()
                && !endsInGhost(start[row], split[row])
                && !endsInGhost(split[row], start[row + 1]);
    }

    private boolean endsInGhost(int from, int to) {
        return to > from && column[to - 1] >= columns.ownedPoints();
    }

    public Layout rows() {
        return rows;
    }

    public Layout columns() {
        return columns;
    }

    /** The number of values. */
    public int entries() {
        return entries;
    }

    /** The row's blocks are numbered from {@code start(row)} up to {@code start(row + 1)}. */
    public int start(int row) {
        return start[row];
    }

    /** The row's first block whose column has one entry. All later ones have too. */
    public int firstNarrow(int row) {
        return split[row];
    }

    public int column(int block) {
        return column[block];
    }

    /** Where the values of one of the row's blocks start. */
    public int blockPosition(int row, int block) {
        int wide = Math.min(block, split[row]) - start[row];
        return valueStart[row] + rows.size(row) * (block - start[row] + (columns.width() - 1) * wide);
    }

    /** Where the block starts among the values, or -1. Its entry (a, b) is {@code a * columns().size(point) + b} further. */
    public int position(int row, int point) {
        int block = block(row, point);
        return block < 0 ? -1 : blockPosition(row, block);
    }

    /** The {@link #position} of a square pattern's block on the diagonal. */
    public int diagonal(int row) {
        if (diagonals.length == 0) {
            diagonals = new int[split.length];
            for (int point = 0; point < diagonals.length; point++) {
                diagonals[point] = position(point, point);
            }
        }
        return diagonals[row];
    }

    /** Where the values of the block across the diagonal start, in a symmetric pattern. */
    public int mirror(int block) {
        if (mirrors.length == 0) {
            mirrors = mirrors();
        }
        return mirrors[block];
    }

    /** Rows are taken in the order of a row's columns, so each row's blocks are met one after another. */
    private int[] mirrors() {
        int[] found = new int[column.length];
        int[] next = valueStart.clone();
        int[] offsets = rows.offsets;
        for (int row : wideRowsFirst()) {
            int height = rows.size(row);
            for (int k = start[row]; k < start[row + 1]; k++) {
                int other = column[k];
                found[k] = next[other];
                next[other] += height * (offsets[other + 1] - offsets[other]);
            }
        }
        return found;
    }

    private int[] wideRowsFirst() {
        int[] order = new int[split.length];
        int next = 0;
        for (boolean wide : new boolean[] {true, false}) {
            for (int row = 0; row < order.length; row++) {
                if (rows.size(row) > 1 == wide) {
                    order[next++] = row;
                }
            }
        }
        return order;
    }

    /** The number of a block, which is negative if there is none. */
    int block(int row, int point) {
        return columns.size(point) > 1
                ? Arrays.binarySearch(column, start[row], split[row], point)
                : Arrays.binarySearch(column, split[row], start[row + 1], point);
    }

    /**
     * The position of block (i, j) of each cell, at {@code (cell * rowsPerCell + i) * columnsPerCell + j}, for lists as in
     * {@link CellCouplings#add}. It is -1 where either point is negative.
     */
    public int[] positions(int[] rowPoints, int rowsPerCell, int[] columnPoints, int columnsPerCell) {
        int[] positions = new int[Math.multiplyExact(rowPoints.length, columnsPerCell)];
        BlockSearch search = new BlockSearch(this);
        for (int slot = 0; slot < rowPoints.length; slot++) {
            search.find(
                    rowPoints[slot],
                    columnPoints,
                    slot / rowsPerCell * columnsPerCell,
                    columnsPerCell,
                    positions,
                    slot * columnsPerCell,
                    1);
        }
        return positions;
    }

    /** Writes the position of each of the row's blocks to {@code where[column]}. */
    public void locate(int row, int[] where) {
        int height = rows.size(row);
        int wide = height * columns.width();
        int position = valueStart[row];
        for (int k = start[row], narrow = split[row], end = start[row + 1]; k != end; k++) {
            where[column[k]] = position;
            position += k < narrow ? wide : height;
        }
    }

    /** Names the columns of one row. */
    public void forEach(int row, IntConsumer action) {
        for (int k = start[row]; k < start[row + 1]; k++) {
            action.accept(column[k]);
        }
    }

    /** Adds the columns of one row to a row of another pattern. */
    public void addRow(int row, RowCollector collector) {
        collector.acceptAll(column, start[row], start[row + 1]);
    }

    /** A copy of the row's columns. */
    public int[] row(int row) {
        return Arrays.copyOfRange(column, start[row], start[row + 1]);
    }

    public Pattern union(Pattern other) {
        requireSameLayouts(other);
        return other == this
                ? this
                : of(rows, columns, (row, out) -> {
                    addRow(row, out);
                    other.addRow(row, out);
                });
    }

    /** The pattern of a product. */
    public Pattern times(Pattern right) {
        if (columns != right.rows) {
            throw new IllegalArgumentException("the factors' inner layouts differ");
        }
        return of(rows, right.columns, (row, out) -> {
            for (int k = start[row]; k < start[row + 1]; k++) {
                right.addRow(column[k], out);
            }
        });
    }

    public Pattern transposed() {
        int[] first = new int[columns.points() + 1];
        for (int point : column) {
            first[point + 1]++;
        }
        for (int point = 0; point < columns.points(); point++) {
            first[point + 1] += first[point];
        }
        int[] next = Arrays.copyOf(first, columns.points());
        int[] narrow = next.clone();
        int[] listed = new int[column.length];
        for (int row : wideRowsFirst()) {
            int wide = rows.size(row) > 1 ? 1 : 0;
            for (int k = start[row]; k < start[row + 1]; k++) {
                listed[next[column[k]]++] = row;
                narrow[column[k]] += wide;
            }
        }
        return new Pattern(columns, rows, first, narrow, columns.sharing(listed));
    }

    void requireSameLayouts(Pattern other) {
        if (rows != other.rows || columns != other.columns) {
            throw new IllegalArgumentException("the matrices' layouts differ");
        }
    }
}
