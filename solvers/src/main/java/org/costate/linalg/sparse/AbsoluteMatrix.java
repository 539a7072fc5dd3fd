package org.costate.linalg.sparse;

import org.costate.linalg.LinearOperator;

/** The magnitudes of a distributed matrix's stored entries, read in place. */
record AbsoluteMatrix(Pattern pattern, double[] values) implements LinearOperator {
    @Override
    public int rows() {
        return pattern.rows().ownedEntries();
    }

    @Override
    public int columns() {
        return pattern.columns().ownedEntries();
    }

    @Override
    public void apply(double[] x, double[] y) {
        product(pattern.columns(), x, pattern.rows(), y, false);
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        product(pattern.rows(), x, pattern.columns(), y, true);
    }

    private void product(Layout from, double[] x, Layout to, double[] y, boolean transposed) {
        double[] local = from.local(x);
        double[] sums = new double[to.localEntries()];
        for (int row : pattern.schedule) {
            int first = pattern.rows().offset(row);
            int last = first + pattern.rows().size(row);
            int width = pattern.columns().width();
            int split = pattern.split[row];
            int wide = pattern.valueStart[row];
            int narrow = wide + (split - pattern.start[row]) * width * (last - first);
            for (int i = first; i < last; i++) {
                int height = last - first;
                line(pattern.start[row], split, wide + (i - first) * width, width, height, i, local, sums, transposed);
                line(split, pattern.start[row + 1], narrow + i - first, 1, height, i, local, sums, transposed);
            }
        }
        System.arraycopy(to.summed(sums), 0, y, 0, to.ownedEntries());
    }

    /** Row i of some blocks of one shape, whose first value is at {@code at}. */
    private void line(
            int from, int to, int at, int width, int height, int i, double[] x, double[] y, boolean transposed) {
        int[] entry = pattern.entry;
        if (transposed) {
            double factor = x[i];
            for (int k = from, v = at; factor != 0 && k < to; k++, v += width * height) {
                for (int c = 0; c < width; c++) {
                    y[entry[k] + c] += Math.abs(values[v + c]) * factor;
                }
            }
        } else {
            double sum = 0;
            for (int k = from, v = at; k < to; k++, v += width * height) {
                for (int c = 0; c < width; c++) {
                    sum += Math.abs(values[v + c]) * x[entry[k] + c];
                }
            }
            y[i] += sum;
        }
    }
}
