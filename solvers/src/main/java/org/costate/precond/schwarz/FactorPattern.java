package org.costate.precond.schwarz;

import java.util.Arrays;
import java.util.PriorityQueue;
import org.costate.comm.Communicator;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.LayoutBuilder;
import org.costate.linalg.sparse.Pattern;
import org.costate.linalg.sparse.Substitution;

/**
 * The symbolic part of ILU(k) on points (Saad 2003, section 10.3.3). The factors number the points by their step.
 *
 * @param order the subdomain's point at each step
 * @param step the step of each of the subdomain's points, or -1 for one that is left out
 */
record FactorPattern(
        int[] order, int[] step, Pattern lower, Pattern upper, Substitution forwards, Substitution backwards) {
    static FactorPattern of(Subdomain subdomain, int count, int fill) {
        Layout layout = subdomain.layout();
        int[] order = Ordering.of(subdomain, count);
        int[] step = new int[layout.points()];
        Arrays.fill(step, -1);
        LayoutBuilder points = new LayoutBuilder(Communicator.alone(), layout.width());
        for (int point : order) {
            step[point] = points.add(point, 0, layout.size(point) > 1);
        }
        int[][] rows = new int[count][];
        for (int i = 0; i < count; i++) {
            rows[i] = subdomain.pattern().row(order[i]);
            for (int k = 0; k < rows[i].length; k++) {
                rows[i][k] = step[rows[i][k]];
            }
        }
        if (fill > 0) {
            addFill(rows, fill);
        }
        Layout permuted = points.build();
        Pattern lower = triangle(permuted, rows, true);
        Pattern upper = triangle(permuted, rows, false);
        return new FactorPattern(
                order, step, lower, upper, new Substitution(lower, true), new Substitution(upper, false));
    }

    Layout layout() {
        return lower.rows();
    }

    private static Pattern triangle(Layout layout, int[][] rows, boolean lower) {
        return Pattern.of(layout, layout, (row, out) -> {
            for (int column : rows[row]) {
                if (lower ? column >= 0 && column < row : column > row) {
                    out.accept(column);
                }
            }
        });
    }

    /** Eliminating column k from row i gives column j the level of (i, k) plus that of (k, j) plus one. */
    private static void addFill(int[][] rows, int fill) {
        int[][] levels = new int[rows.length][];
        int[] level = new int[rows.length];
        Arrays.fill(level, Integer.MAX_VALUE);
        int[] found = new int[rows.length];
        PriorityQueue<Integer> pending = new PriorityQueue<>();
        for (int row = 0; row < rows.length; row++) {
            for (int column : rows[row]) {
                if (column >= 0) {
                    level[column] = 0;
                    pending.add(column);
                }
            }
            int length = 0;
            while (!pending.isEmpty()) {
                int pivot = pending.remove();
                found[length++] = pivot;
                for (int k = 0; pivot < row && level[pivot] < fill && k < rows[pivot].length; k++) {
                    int column = rows[pivot][k];
                    int candidate = level[pivot] + levels[pivot][k] + 1;
                    if (column > pivot && candidate <= fill && candidate < level[column]) {
                        if (level[column] == Integer.MAX_VALUE) {
                            pending.add(column);
                        }
                        level[column] = candidate;
                    }
                }
            }
            rows[row] = Arrays.copyOf(found, length);
            levels[row] = new int[length];
            for (int k = 0; k < length; k++) {
                levels[row][k] = level[found[k]];
                level[found[k]] = Integer.MAX_VALUE;
            }
        }
    }
}
