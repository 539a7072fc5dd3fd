package org.costate.time.term;

import java.util.Arrays;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/** The sum of outer products a bᵀ on a square pattern. Four are added in one pass, since the matrix is the traffic. */
final class Correlation {
    private static final int BATCH = 4;

    private final Pattern pattern;
    private final Layout layout;
    private final double[] sum;
    private final double[][] left;
    private final double[][] right;
    private int waiting;

    Correlation(Pattern pattern) {
        this.pattern = pattern;
        layout = pattern.rows();
        sum = new double[pattern.entries()];
        left = new double[BATCH][layout.localEntries()];
        right = new double[BATCH][layout.localEntries()];
    }

    /** Collective, with owned vectors. */
    void add(double[] a, double[] b) {
        layout.beginFetch(a);
        layout.beginFetch(b);
        System.arraycopy(a, 0, left[waiting], 0, a.length);
        System.arraycopy(b, 0, right[waiting], 0, b.length);
        layout.endFetch(left[waiting]);
        layout.endFetch(right[waiting]);
        if (++waiting == BATCH) {
            flush();
        }
    }

    /** By the pattern's positions. */
    double[] sum() {
        if (waiting > 0) {
            for (int k = waiting; k < BATCH; k++) {
                Arrays.fill(left[k], 0);
            }
            flush();
        }
        return sum;
    }

    private void flush() {
        boolean narrow = layout.localEntries() == layout.points();
        for (int row = 0; row < layout.points(); row++) {
            if (narrow) {
                addNarrow(row);
            } else {
                addBlocks(row);
            }
        }
        waiting = 0;
    }

    private void addNarrow(int row) {
        double a = left[0][row];
        double b = left[1][row];
        double c = left[2][row];
        double d = left[3][row];
        double[] w = right[0];
        double[] x = right[1];
        double[] y = right[2];
        double[] z = right[3];
        int end = pattern.start(row + 1);
        int shift = pattern.blockPosition(row, pattern.start(row)) - pattern.start(row);
        for (int k = pattern.start(row); k < end; k++) {
            int j = pattern.column(k);
            sum[k + shift] += (a * w[j] + b * x[j]) + (c * y[j] + d * z[j]);
        }
    }

    private void addBlocks(int row) {
        int at = pattern.blockPosition(row, pattern.start(row));
        for (int k = pattern.start(row); k < pattern.start(row + 1); k++) {
            int column = pattern.column(k);
            for (int i = layout.offset(row); i < layout.offset(row + 1); i++) {
                for (int j = layout.offset(column); j < layout.offset(column + 1); j++) {
                    sum[at++] += (left[0][i] * right[0][j] + left[1][i] * right[1][j])
                            + (left[2][i] * right[2][j] + left[3][i] * right[3][j]);
                }
            }
        }
    }
}
