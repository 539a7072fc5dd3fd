package org.costate.precond.schwarz;

import java.util.Arrays;
import org.costate.linalg.sparse.Pattern;
import org.costate.linalg.sparse.RowCollector;
import org.costate.linalg.sparse.Substitution;

/** The columns of incomplete factors with a level of fill, row after row in the order of elimination, and without the diagonal. */
final class FilledRows {
    private static final int ABSENT = Integer.MAX_VALUE;

    private final Pattern graph;
    private final int[] step;
    private final int fill;
    private final int[] start;
    /** Where each row's columns right of the diagonal start. */
    private final int[] upper;
    /** For the row in hand: its columns in ascending order, and the level of each. */
    private final int[] found;

    private final int[] level;
    private int[] columns;
    private byte[] levels;
    private int rows;

    /** @param step that of each of the graph's points, or -1 for one that is left out */
    FilledRows(Pattern graph, int[] step, int count, int fill) {
        this.graph = graph;
        this.step = step;
        this.fill = fill;
        start = new int[count + 1];
        upper = new int[count];
        found = new int[count];
        level = new int[count];
        Arrays.fill(level, ABSENT);
        columns = new int[graph.start(count)];
        levels = new byte[columns.length];
    }

    /** Adds the row of the point that is eliminated next. */
    void append(int point) {
        int length = 0;
        for (int k = graph.start(point), end = graph.start(point + 1); k != end; k++) {
            int column = step[graph.column(k)];
            if (column >= 0) {
                level[column] = 0;
                found[length++] = column;
            }
        }
        RowCollector.sort(found, 0, length);
        for (int at = 0; fill > 0 && found[at] < rows; at++) {
            length = level[found[at]] < fill ? eliminate(found[at], length) : length;
        }
        store(length);
    }

    Substitution triangle(int[] offsets, int width, boolean lower) {
        return new Substitution(
                offsets,
                width,
                columns,
                lower ? start : upper,
                lower ? upper : Arrays.copyOfRange(start, 1, start.length),
                lower);
    }

    /** Eliminating column k from row i gives column j the level of (i, k) plus that of (k, j) plus one. Returns the row's new length. */
    private int eliminate(int pivot, int before) {
        int length = before;
        for (int k = upper[pivot], end = start[pivot + 1]; k != end; k++) {
            int column = columns[k];
            int candidate = level[pivot] + levels[k] + 1;
            if (candidate <= fill && candidate < level[column]) {
                if (level[column] == ABSENT) {
                    int place = length++;
                    for (; found[place - 1] > column; place--) {
                        found[place] = found[place - 1];
                    }
                    found[place] = column;
                }
                level[column] = candidate;
            }
        }
        return length;
    }

    private void store(int length) {
        int next = start[rows];
        if (length > columns.length - next) {
            columns = Arrays.copyOf(columns, next + Math.max(length, next / 2));
            levels = Arrays.copyOf(levels, columns.length);
        }
        for (int at = 0; at != length; at++) {
            int column = found[at];
            if (column == rows) {
                upper[rows] = next;
            } else {
                columns[next] = column;
                levels[next++] = (byte) level[column];
            }
            level[column] = ABSENT;
        }
        start[++rows] = next;
    }
}
