package org.costate.linalg.sparse;

/**
 * The inner loops of products, over the rows {@code schedule[from]} up to {@code schedule[to]} of a pattern. Rows are
 * short, so their loops end on {@code !=}: HotSpot then does not unroll them, which would cost more than it saves.
 */
class Kernels {
    /** Entries beyond the end of an array that a SIMD load may touch. */
    static final int PADDING = 8;

    /** This many rows of a scalar field fit in the first cache. */
    private static final int CACHED_ROWS = 64;

    static final Kernels PLAIN = new Kernels();
    private static final Kernels FASTEST = Simd.orElse("VectorKernels", Kernels.class, PLAIN);

    static Kernels fastestFor(double[] values) {
        return values.length <= Simd.REACH ? FASTEST : PLAIN;
    }

    /** y += A x. */
    final void multiply(Pattern p, double[] a, int from, int to, double[] x, double[] y) {
        if (p.rows().narrow() && p.columns().narrow()) {
            multiplyNarrow(p, a, from, to, x, y);
            return;
        }
        for (int s = from; s < to; s++) {
            gather(p, a, p.schedule[s], x, y);
        }
    }

    /** y += Aᵀ x. */
    final void multiplyTransposed(Pattern p, double[] a, int from, int to, double[] x, double[] y) {
        if (p.rows().narrow() && p.columns().narrow()) {
            multiplyNarrowTransposed(p, a, from, to, x, y);
            return;
        }
        for (int s = from; s < to; s++) {
            scatter(p, a, p.schedule[s], x, y);
        }
    }

    /** y += A x and w += Aᵀ z, which finds each row still in the cache. */
    final void multiplyBoth(Pattern p, double[] a, int from, int to, double[] x, double[] y, double[] z, double[] w) {
        if (p.rows().narrow() && p.columns().narrow()) {
            for (int s = from; s < to; s += CACHED_ROWS) {
                multiplyNarrow(p, a, s, Math.min(to, s + CACHED_ROWS), x, y);
                multiplyNarrowTransposed(p, a, s, Math.min(to, s + CACHED_ROWS), z, w);
            }
            return;
        }
        for (int s = from; s < to; s++) {
            gather(p, a, p.schedule[s], x, y);
            scatter(p, a, p.schedule[s], z, w);
        }
    }

    /** Scalar fields have such short rows that choosing a kernel for each would cost as much as its product. */
    private static void multiplyNarrow(Pattern p, double[] a, int from, int to, double[] x, double[] y) {
        int[] entry = p.entry;
        for (int s = from; s < to; s++) {
            int row = p.schedule[s];
            int k = p.start[row];
            int end = p.start[row + 1];
            double sum = 0;
            for (int v = p.valueStart[row]; k != end; k++) {
                sum += a[v++] * x[entry[k]];
            }
            y[row] += sum;
        }
    }

    private static void multiplyNarrowTransposed(Pattern p, double[] a, int from, int to, double[] x, double[] y) {
        int[] entry = p.entry;
        for (int s = from; s < to; s++) {
            int row = p.schedule[s];
            double factor = x[row];
            for (int k = p.start[row], end = p.start[row + 1], v = p.valueStart[row]; k != end; k++, v++) {
                y[entry[k]] += a[v] * factor;
            }
        }
    }

    private void gather(Pattern p, double[] a, int row, double[] x, double[] y) {
        switch (p.rows().size(row)) {
            case 3 -> gather3(p, a, row, x, y);
            case 2 -> gather2(p, a, row, x, y);
            default -> {
                if (p.columns().width() == 3) {
                    gather1Beside3(p, a, row, x, y);
                } else {
                    gather1(p, a, row, x, y);
                }
            }
        }
    }

    private void scatter(Pattern p, double[] a, int row, double[] x, double[] y) {
        switch (p.rows().size(row)) {
            case 3 -> scatter3(p, a, row, x, y);
            case 2 -> scatter2(p, a, row, x, y);
            default -> {
                if (p.columns().width() == 3) {
                    scatter1Beside3(p, a, row, x, y);
                } else {
                    scatter1(p, a, row, x, y);
                }
            }
        }
    }

    /** y += A x for one row of height 3. */
    void gather3(Pattern p, double[] a, int row, double[] x, double[] y) {
        int v = p.valueStart[row];
        int split = p.split[row];
        double y0 = 0;
        double y1 = 0;
        double y2 = 0;
        for (int k = p.start[row]; k != split; k++, v += 9) {
            int j = p.entry[k];
            double x0 = x[j];
            double x1 = x[j + 1];
            double x2 = x[j + 2];
            y0 += a[v] * x0 + a[v + 1] * x1 + a[v + 2] * x2;
            y1 += a[v + 3] * x0 + a[v + 4] * x1 + a[v + 5] * x2;
            y2 += a[v + 6] * x0 + a[v + 7] * x1 + a[v + 8] * x2;
        }
        for (int k = split, end = p.start[row + 1]; k != end; k++, v += 3) {
            double x0 = x[p.entry[k]];
            y0 += a[v] * x0;
            y1 += a[v + 1] * x0;
            y2 += a[v + 2] * x0;
        }
        int i = p.rows().offset(row);
        y[i] += y0;
        y[i + 1] += y1;
        y[i + 2] += y2;
    }

    void gather2(Pattern p, double[] a, int row, double[] x, double[] y) {
        int v = p.valueStart[row];
        int split = p.split[row];
        double y0 = 0;
        double y1 = 0;
        for (int k = p.start[row]; k != split; k++, v += 4) {
            int j = p.entry[k];
            y0 += a[v] * x[j] + a[v + 1] * x[j + 1];
            y1 += a[v + 2] * x[j] + a[v + 3] * x[j + 1];
        }
        for (int k = split, end = p.start[row + 1]; k != end; k++, v += 2) {
            double x0 = x[p.entry[k]];
            y0 += a[v] * x0;
            y1 += a[v + 1] * x0;
        }
        int i = p.rows().offset(row);
        y[i] += y0;
        y[i + 1] += y1;
    }

    /** y += A x for one row of height 1, whose wide blocks have three columns. */
    void gather1Beside3(Pattern p, double[] a, int row, double[] x, double[] y) {
        gather1(p, a, row, x, y);
    }

    void gather1(Pattern p, double[] a, int row, double[] x, double[] y) {
        int v = p.valueStart[row];
        int split = p.split[row];
        int width = p.columns().width();
        double sum = 0;
        for (int k = p.start[row]; k != split; k++, v += width) {
            int j = p.entry[k];
            double pair = a[v] * x[j] + a[v + 1] * x[j + 1];
            sum += width == 3 ? pair + a[v + 2] * x[j + 2] : pair;
        }
        for (int k = split, end = p.start[row + 1]; k != end; k++) {
            sum += a[v++] * x[p.entry[k]];
        }
        y[p.rows().offset(row)] += sum;
    }

    /** y += Aᵀ x for one row of height 3. */
    void scatter3(Pattern p, double[] a, int row, double[] x, double[] y) {
        int v = p.valueStart[row];
        int split = p.split[row];
        int i = p.rows().offset(row);
        double x0 = x[i];
        double x1 = x[i + 1];
        double x2 = x[i + 2];
        for (int k = p.start[row]; k != split; k++, v += 9) {
            int j = p.entry[k];
            y[j] += a[v] * x0 + a[v + 3] * x1 + a[v + 6] * x2;
            y[j + 1] += a[v + 1] * x0 + a[v + 4] * x1 + a[v + 7] * x2;
            y[j + 2] += a[v + 2] * x0 + a[v + 5] * x1 + a[v + 8] * x2;
        }
        for (int k = split, end = p.start[row + 1]; k != end; k++, v += 3) {
            y[p.entry[k]] += a[v] * x0 + a[v + 1] * x1 + a[v + 2] * x2;
        }
    }

    void scatter2(Pattern p, double[] a, int row, double[] x, double[] y) {
        int v = p.valueStart[row];
        int split = p.split[row];
        int i = p.rows().offset(row);
        double x0 = x[i];
        double x1 = x[i + 1];
        for (int k = p.start[row]; k != split; k++, v += 4) {
            int j = p.entry[k];
            y[j] += a[v] * x0 + a[v + 2] * x1;
            y[j + 1] += a[v + 1] * x0 + a[v + 3] * x1;
        }
        for (int k = split, end = p.start[row + 1]; k != end; k++, v += 2) {
            y[p.entry[k]] += a[v] * x0 + a[v + 1] * x1;
        }
    }

    void scatter1Beside3(Pattern p, double[] a, int row, double[] x, double[] y) {
        scatter1(p, a, row, x, y);
    }

    void scatter1(Pattern p, double[] a, int row, double[] x, double[] y) {
        int v = p.valueStart[row];
        int split = p.split[row];
        int width = p.columns().width();
        double x0 = x[p.rows().offset(row)];
        for (int k = p.start[row]; k != split; k++, v += width) {
            int j = p.entry[k];
            y[j] += a[v] * x0;
            y[j + 1] += a[v + 1] * x0;
            if (width == 3) {
                y[j + 2] += a[v + 2] * x0;
            }
        }
        for (int k = split, end = p.start[row + 1]; k != end; k++) {
            y[p.entry[k]] += a[v++] * x0;
        }
    }
}
