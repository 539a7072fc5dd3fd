package org.costate.sparse;

/** The inner loops of products, over the rows {@code schedule[from]} up to {@code schedule[to]} of a pattern. */
class Kernels {
    /** Entries beyond the end of an array that a SIMD load may touch. */
    static final int PADDING = 8;

    static final Kernels PLAIN = new Kernels();
    static final Kernels FASTEST = PLAIN;

    /** y += A x. */
    void multiply(Pattern p, double[] a, int from, int to, double[] x, double[] y) {
        for (int s = from; s < to; s++) {
            int row = p.schedule[s];
            int v = p.valueStart[row];
            for (int k = p.start[row]; k < p.start[row + 1]; k++) {
                for (int i = p.rows().offset(row); i < p.rows().offset(row + 1); i++) {
                    for (int j = 0; j < (k < p.split[row] ? p.columns().width() : 1); j++) {
                        y[i] += a[v++] * x[p.entry[k] + j];
                    }
                }
            }
        }
    }

    /** y += Aᵀ x. */
    void multiplyTransposed(Pattern p, double[] a, int from, int to, double[] x, double[] y) {
        for (int s = from; s < to; s++) {
            int row = p.schedule[s];
            int v = p.valueStart[row];
            for (int k = p.start[row]; k < p.start[row + 1]; k++) {
                for (int i = p.rows().offset(row); i < p.rows().offset(row + 1); i++) {
                    for (int j = 0; j < (k < p.split[row] ? p.columns().width() : 1); j++) {
                        y[p.entry[k] + j] += a[v++] * x[i];
                    }
                }
            }
        }
    }

    /** y += A x and w += Aᵀ z. */
    void multiplyBoth(Pattern p, double[] a, int from, int to, double[] x, double[] y, double[] z, double[] w) {
        multiply(p, a, from, to, x, y);
        multiplyTransposed(p, a, from, to, z, w);
    }
}
