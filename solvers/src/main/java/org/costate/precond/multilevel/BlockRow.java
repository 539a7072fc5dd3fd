package org.costate.precond.multilevel;

import java.util.Arrays;
import org.costate.linalg.sparse.Blocks;

/** One row of A P while it is summed. Block k belongs to {@code columns[k]} and starts at {@code values[9 k]}. */
final class BlockRow {
    final int[] columns;
    double[] values = new double[9 * 16];
    int count;
    private final Interpolation p;
    private final int[] place;

    BlockRow(Interpolation p) {
        this.p = p;
        columns = new int[p.coarse.points()];
        place = new int[p.coarse.points()];
    }

    void clear() {
        Arrays.fill(values, 0, 9 * count, 0);
        count = 0;
    }

    /** Spreads a block of A in a fine point's column over the columns of its parents. */
    void add(int point, int height, double[] block, int from) {
        int length = height * p.fine.size(point);
        for (int link = p.start[point]; link < p.start[point + 1]; link++) {
            int parent = p.parents[link];
            if (place[parent] >= count || columns[place[parent]] != parent) {
                if (9 * count == values.length) {
                    values = Arrays.copyOf(values, 2 * values.length);
                }
                place[parent] = count;
                columns[count++] = parent;
            }
            if (p.blocks[link].length == 0) {
                add(length, p.weights[link], block, from, values, 9 * place[parent]);
            } else {
                Blocks.addProduct(
                        height,
                        p.fine.size(point),
                        p.coarse.size(parent),
                        1,
                        block,
                        from,
                        p.blocks[link],
                        0,
                        values,
                        9 * place[parent]);
            }
        }
    }

    /** y += weight · x. The usual lengths are spelt out, because setting up a short loop costs more than running it. */
    static void add(int length, double weight, double[] x, int from, double[] y, int to) {
        if (length == 9) {
            addThree(weight, x, from, y, to);
            addThree(weight, x, from + 3, y, to + 3);
            addThree(weight, x, from + 6, y, to + 6);
        } else if (length == 3) {
            addThree(weight, x, from, y, to);
        } else {
            for (int i = 0; i < length; i++) {
                y[to + i] += weight * x[from + i];
            }
        }
    }

    private static void addThree(double weight, double[] x, int from, double[] y, int to) {
        y[to] += weight * x[from];
        y[to + 1] += weight * x[from + 1];
        y[to + 2] += weight * x[from + 2];
    }
}
