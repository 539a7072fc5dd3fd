package org.costate.linalg.direct;

import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/** The blocks of a rank's matrix, and the entries of a diagonal shift, sorted by the fronts that take them in. */
final class FrontEntries {
    private final Pattern pattern;
    private final AssemblyTree tree;
    private final int[] starts;
    private final int[] rows;
    /** A block's number, or -1 for the shift of its row. */
    private final int[] blocks;

    FrontEntries(MatrixScope scope, Pattern pattern, AssemblyTree tree) {
        this.pattern = pattern;
        this.tree = tree;
        int points = pattern.rows().points();
        starts = new int[tree.fronts().size() + 2];
        for (int row = 0; row < points; row++) {
            starts[tree.frontOf(row) + 2] += row < scope.points() ? 1 : 0;
            for (int block = pattern.start(row); block < pattern.start(row + 1); block++) {
                starts[frontOf(row, block) + 2]++;
            }
        }
        for (int i = 1; i < starts.length; i++) {
            starts[i] += starts[i - 1];
        }
        rows = new int[starts[starts.length - 1]];
        blocks = new int[rows.length];
        for (int row = 0; row < points; row++) {
            for (int block = pattern.start(row); block < pattern.start(row + 1); block++) {
                list(frontOf(row, block), row, block);
            }
            if (row < scope.points()) {
                list(tree.frontOf(row), row, -1);
            }
        }
    }

    private int frontOf(int row, int block) {
        return Math.min(tree.frontOf(row), tree.frontOf(pattern.column(block)));
    }

    private void list(int front, int row, int block) {
        int at = starts[front + 1]++;
        rows[at] = row;
        blocks[at] = block;
    }

    /**
     * Adds a front's share of the scaled matrix.
     *
     * @param places the row and column in the front of each slot that it was planned with
     */
    void addTo(FrontalMatrix target, int front, int[] places, double[] values, double[] shift, Balancing scales) {
        Layout layout = pattern.rows();
        double[] dense = target.values();
        int order = target.order();
        for (int k = starts[front]; k < starts[front + 1]; k++) {
            int row = rows[k];
            int top = places[tree.firstSlot(row)];
            int i = layout.offset(row);
            int height = layout.size(row);
            if (blocks[k] < 0) {
                for (int a = 0; a < height; a++) {
                    dense[(top + a) * (order + 1)] += scales.rows()[i + a] * shift[i + a] * scales.columns()[i + a];
                }
                continue;
            }
            int column = pattern.column(blocks[k]);
            int corner = places[tree.firstSlot(column)] * order + top;
            int j = layout.offset(column);
            int width = layout.size(column);
            int from = pattern.blockPosition(row, blocks[k]);
            if (height * width == 1) {
                dense[corner] += scales.rows()[i] * values[from] * scales.columns()[j];
                continue;
            }
            for (int a = 0; a < height; a++) {
                for (int b = 0; b < width; b++) {
                    dense[corner + b * order + a] += scales.rows()[i + a] * values[from++] * scales.columns()[j + b];
                }
            }
        }
    }
}
