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
        void columns(int row, IntConsumer column);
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
        valueStart = new int[split.length];
        schedule = new int[split.length];
        int inner = 0;
        int outer = schedule.length;
        for (int row = 0; row < split.length; row++) {
            boolean ghostly = row >= rows.ownedPoints();
            for (int k = start[row]; k < start[row + 1]; k++) {
                entry[k] = columns.offset(column[k]);
                ghostly |= column[k] >= columns.ownedPoints();
            }
            schedule[ghostly ? --outer : inner++] = row;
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

    /** Where the values of the block across the diagonal start, in a symmetric pattern. */
    public int mirror(int block) {
        if (mirrors.length == 0) {
            int[] rowOf = rowOfBlocks();
            mirrors = new int[column.length];
            Arrays.setAll(mirrors, k -> position(column[k], rowOf[k]));
        }
        return mirrors[block];
    }

    /** The number of a block, which is negative if there is none. */
    int block(int row, int point) {
        return columns.size(point) > 1
                ? Arrays.binarySearch(column, start[row], split[row], point)
                : Arrays.binarySearch(column, split[row], start[row + 1], point);
    }

    int[] rowOfBlocks() {
        int[] rowOf = new int[column.length];
        for (int row = 0; row < split.length; row++) {
            Arrays.fill(rowOf, start[row], start[row + 1], row);
        }
        return rowOf;
    }

    /**
     * The position of block (i, j) of each cell, at {@code (cell * rowsPerCell + i) * columnsPerCell + j}, for lists as in
     * {@link CellCouplings#add}. It is -1 where either point is negative.
     */
    public int[] positions(int[] rowPoints, int rowsPerCell, int[] columnPoints, int columnsPerCell) {
        int[] positions = new int[Math.multiplyExact(rowPoints.length, columnsPerCell)];
        Arrays.fill(positions, -1);
        Buckets slots = Buckets.of(rows.points(), rowPoints);
        int[] where = new int[columns.points()];
        for (int row = 0; row < rows.points(); row++) {
            if (slots.start(row) < slots.start(row + 1)) {
                locate(row, where);
            }
            for (int s = slots.start(row); s < slots.start(row + 1); s++) {
                int slot = slots.member(s);
                int first = slot / rowsPerCell * columnsPerCell;
                for (int j = 0; j < columnsPerCell; j++) {
                    int point = columnPoints[first + j];
                    if (point >= 0) {
                        positions[slot * columnsPerCell + j] = where[point];
                    }
                }
            }
        }
        return positions;
    }

    /** Writes the position of each of the row's blocks to {@code where[column]}. */
    public void locate(int row, int[] where) {
        int height = rows.size(row);
        int position = valueStart[row];
        for (int k = start[row]; k < start[row + 1]; k++) {
            where[column[k]] = position;
            position += k < split[row] ? height * columns.width() : height;
        }
    }

    /** Names the columns of one row. */
    public void forEach(int row, IntConsumer action) {
        for (int k = start[row]; k < start[row + 1]; k++) {
            action.accept(column[k]);
        }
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
                    forEach(row, out);
                    other.forEach(row, out);
                });
    }

    /** The pattern of a product. */
    public Pattern times(Pattern right) {
        if (columns != right.rows) {
            throw new IllegalArgumentException("the factors' inner layouts differ");
        }
        return of(rows, right.columns, (row, out) -> {
            for (int k = start[row]; k < start[row + 1]; k++) {
                right.forEach(column[k], out);
            }
        });
    }

    public Pattern transposed() {
        int[] rowOf = rowOfBlocks();
        Buckets blocks = Buckets.of(columns.points(), column);
        return of(columns, rows, (point, out) -> blocks.forEach(point, block -> out.accept(rowOf[block])));
    }

    void requireSameLayouts(Pattern other) {
        if (rows != other.rows || columns != other.columns) {
            throw new IllegalArgumentException("the matrices' layouts differ");
        }
    }
}
