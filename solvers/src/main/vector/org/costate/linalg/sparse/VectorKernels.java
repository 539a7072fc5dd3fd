package org.costate.linalg.sparse;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Rows of 3 × 3 blocks in vectors of four lanes. The last lane reads what comes next in memory, and is not used. */
final class VectorKernels extends Kernels {
    private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;
    private static final DoubleVector THREE_LANES = DoubleVector.fromArray(FOUR, new double[] {1, 1, 1, 0}, 0);

    VectorKernels() {
        if (DoubleVector.SPECIES_PREFERRED.length() < FOUR.length()) {
            throw new UnsupportedOperationException("the processor's vectors hold fewer than four numbers");
        }
    }

    @Override
    void gather3(Pattern p, double[] a, int row, double[] x, double[] y) {
        int[] entry = p.entry;
        int v = Simd.small(p.valueStart[row]);
        int split = p.split[row];
        int end = p.start[row + 1];
        DoubleVector y0 = DoubleVector.zero(FOUR);
        DoubleVector y1 = y0;
        DoubleVector y2 = y0;
        DoubleVector narrow = y0;
        for (int k = p.start[row]; k != split; k++, v = Simd.small(v + 9)) {
            DoubleVector xj = DoubleVector.fromArray(FOUR, x, entry[k]);
            y0 = load(a, v).fma(xj, y0);
            y1 = load(a, v + 3).fma(xj, y1);
            y2 = load(a, v + 6).fma(xj, y2);
        }
        for (int k = split; k != end; k++, v = Simd.small(v + 3)) {
            narrow = load(a, v).fma(DoubleVector.broadcast(FOUR, x[entry[k]]), narrow);
        }
        int i = p.rows().offset(row);
        y[i] += y0.lane(0) + y0.lane(1) + (y0.lane(2) + narrow.lane(0));
        y[i + 1] += y1.lane(0) + y1.lane(1) + (y1.lane(2) + narrow.lane(1));
        y[i + 2] += y2.lane(0) + y2.lane(1) + (y2.lane(2) + narrow.lane(2));
    }

    @Override
    void scatter3(Pattern p, double[] a, int row, double[] x, double[] y) {
        int[] entry = p.entry;
        int v = Simd.small(p.valueStart[row]);
        int split = p.split[row];
        int end = p.start[row + 1];
        int i = p.rows().offset(row);
        double s0 = x[i];
        double s1 = x[i + 1];
        double s2 = x[i + 2];
        DoubleVector x0 = THREE_LANES.mul(s0);
        DoubleVector x1 = THREE_LANES.mul(s1);
        DoubleVector x2 = THREE_LANES.mul(s2);
        for (int k = p.start[row]; k != split; k++, v = Simd.small(v + 9)) {
            int j = entry[k];
            DoubleVector sum =
                    load(a, v + 6).fma(x2, load(a, v + 3).fma(x1, load(a, v).mul(x0)));
            sum.add(DoubleVector.fromArray(FOUR, y, j)).intoArray(y, j);
        }
        for (int k = split; k != end; k++, v = Simd.small(v + 3)) {
            y[entry[k]] += a[v] * s0 + a[v + 1] * s1 + a[v + 2] * s2;
        }
    }

    @Override
    void gather2(Pattern p, double[] a, int row, double[] x, double[] y) {
        int[] entry = p.entry;
        int v = Simd.small(p.valueStart[row]);
        int split = p.split[row];
        DoubleVector y0 = DoubleVector.zero(FOUR);
        DoubleVector y1 = y0;
        DoubleVector narrow = y0;
        for (int k = p.start[row]; k != split; k++, v = Simd.small(v + 4)) {
            DoubleVector xj = load(x, entry[k]);
            y0 = load(a, v).fma(xj, y0);
            y1 = load(a, v + 2).fma(xj, y1);
        }
        for (int k = split, end = p.start[row + 1]; k != end; k++, v = Simd.small(v + 2)) {
            narrow = load(a, v).fma(DoubleVector.broadcast(FOUR, x[entry[k]]), narrow);
        }
        int i = p.rows().offset(row);
        y[i] += y0.lane(0) + y0.lane(1) + narrow.lane(0);
        y[i + 1] += y1.lane(0) + y1.lane(1) + narrow.lane(1);
    }

    @Override
    void gather1Beside3(Pattern p, double[] a, int row, double[] x, double[] y) {
        int[] entry = p.entry;
        int v = Simd.small(p.valueStart[row]);
        int split = p.split[row];
        DoubleVector sum = DoubleVector.zero(FOUR);
        double narrow = 0;
        for (int k = p.start[row]; k != split; k++, v = Simd.small(v + 3)) {
            sum = load(a, v).fma(load(x, entry[k]), sum);
        }
        for (int k = split; k < p.start[row + 1]; k++) {
            narrow += a[v++] * x[entry[k]];
        }
        y[p.rows().offset(row)] += sum.lane(0) + sum.lane(1) + (sum.lane(2) + narrow);
    }

    @Override
    void scatter1Beside3(Pattern p, double[] a, int row, double[] x, double[] y) {
        int[] entry = p.entry;
        int v = Simd.small(p.valueStart[row]);
        int split = p.split[row];
        double s = x[p.rows().offset(row)];
        DoubleVector x0 = THREE_LANES.mul(s);
        for (int k = p.start[row]; k != split; k++, v = Simd.small(v + 3)) {
            load(a, v).fma(x0, load(y, entry[k])).intoArray(y, entry[k]);
        }
        for (int k = split; k < p.start[row + 1]; k++) {
            y[entry[k]] += a[v++] * s;
        }
    }

    private static DoubleVector load(double[] a, int v) {
        return DoubleVector.fromArray(FOUR, a, v);
    }
}
