package org.costate.linalg.sparse;

/** The inner loops of {@link Substitution}. Each adds to the row of x whose header is at {@code code[at]}. */
class SubstitutionKernels {
    private static final SubstitutionKernels PLAIN = new SubstitutionKernels();
    private static final SubstitutionKernels FASTEST =
            Simd.orElse("VectorSubstitutionKernels", SubstitutionKernels.class, PLAIN);

    static SubstitutionKernels fastestFor(float[] values) {
        return values.length <= Simd.REACH ? FASTEST : PLAIN;
    }

    final void solve(int[] code, int width, float[] a, double[] x) {
        if (width == 1) {
            solveNarrow(code, a, x);
            return;
        }
        for (int at = 0, v = 0; at < code.length; ) {
            int height = code[at + 1];
            int narrow = code[at + 2];
            int wide = code[at + 3];
            if (height == 3) {
                three(code, at, a, v, x);
            } else if (height == 2) {
                two(code, at, a, v, x);
            } else if (width == 3) {
                oneBesideThree(code, at, a, v, x);
            } else {
                one(code, at, width, a, v, x);
            }
            v += height * (narrow + width * wide);
            at += Substitution.HEADER + narrow + wide;
        }
    }

    private static void solveNarrow(int[] code, float[] a, double[] x) {
        for (int at = 0, v = 0; at < code.length; ) {
            int i = code[at];
            int k = at + Substitution.HEADER;
            double sum = x[i];
            for (at = k + code[at + 2]; k != at; k++) {
                sum += a[v++] * x[code[k]];
            }
            x[i] = sum;
        }
    }

    void three(int[] code, int at, float[] a, int first, double[] x) {
        int split = at + Substitution.HEADER + code[at + 2];
        int v = first;
        double y0 = 0;
        double y1 = 0;
        double y2 = 0;
        for (int k = at + Substitution.HEADER; k != split; k++, v += 3) {
            double x0 = x[code[k]];
            y0 += a[v] * x0;
            y1 += a[v + 1] * x0;
            y2 += a[v + 2] * x0;
        }
        for (int k = split, end = split + code[at + 3]; k != end; k++, v += 9) {
            int j = code[k];
            double x0 = x[j];
            double x1 = x[j + 1];
            double x2 = x[j + 2];
            y0 += a[v] * x0 + a[v + 3] * x1 + a[v + 6] * x2;
            y1 += a[v + 1] * x0 + a[v + 4] * x1 + a[v + 7] * x2;
            y2 += a[v + 2] * x0 + a[v + 5] * x1 + a[v + 8] * x2;
        }
        int i = code[at];
        x[i] += y0;
        x[i + 1] += y1;
        x[i + 2] += y2;
    }

    void oneBesideThree(int[] code, int at, float[] a, int first, double[] x) {
        one(code, at, 3, a, first, x);
    }

    void two(int[] code, int at, float[] a, int first, double[] x) {
        int split = at + Substitution.HEADER + code[at + 2];
        int v = first;
        double y0 = 0;
        double y1 = 0;
        for (int k = at + Substitution.HEADER; k != split; k++, v += 2) {
            double x0 = x[code[k]];
            y0 += a[v] * x0;
            y1 += a[v + 1] * x0;
        }
        for (int k = split, end = split + code[at + 3]; k != end; k++, v += 4) {
            int j = code[k];
            y0 += a[v] * x[j] + a[v + 2] * x[j + 1];
            y1 += a[v + 1] * x[j] + a[v + 3] * x[j + 1];
        }
        x[code[at]] += y0;
        x[code[at] + 1] += y1;
    }

    private static void one(int[] code, int at, int width, float[] a, int first, double[] x) {
        int split = at + Substitution.HEADER + code[at + 2];
        int v = first;
        double sum = 0;
        for (int k = at + Substitution.HEADER; k != split; k++) {
            sum += a[v++] * x[code[k]];
        }
        for (int k = split, end = split + code[at + 3]; k != end; k++, v += width) {
            int j = code[k];
            double pair = a[v] * x[j] + a[v + 1] * x[j + 1];
            sum += width == 3 ? pair + a[v + 2] * x[j + 2] : pair;
        }
        x[code[at]] += sum;
    }
}
