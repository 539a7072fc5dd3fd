package org.costate.sparse;

/**
 * The matrix I - N on one rank, where N is strictly triangular and stored in single precision. Solves work in place and in
 * double precision, so the transposed solve is the transpose of the solve to rounding.
 */
public final class UnitTriangle {
    private final Pattern pattern;
    private final boolean lower;
    private final float[] values;

    /** The identity, to be filled through {@link #values}. */
    public UnitTriangle(Pattern pattern, boolean lower) {
        this.pattern = pattern;
        this.lower = lower;
        values = new float[pattern.entries() + Kernels.PADDING];
    }

    public Pattern pattern() {
        return pattern;
    }

    /** The entries of N, addressed by the pattern's positions. */
    public float[] values() {
        return values;
    }

    /** A vector with the room that the solves need. */
    public double[] newVector() {
        return new double[pattern.rows().localEntries() + Kernels.PADDING];
    }

    public void solve(double[] x) {
        int rows = pattern.rows().points();
        for (int i = 0; i < rows; i++) {
            FloatKernels.FASTEST.gather(pattern, values, lower ? i : rows - 1 - i, x, x);
        }
    }

    public void solveTranspose(double[] x) {
        int rows = pattern.rows().points();
        for (int i = 0; i < rows; i++) {
            FloatKernels.FASTEST.scatter(pattern, values, lower ? rows - 1 - i : i, x, x);
        }
    }
}
