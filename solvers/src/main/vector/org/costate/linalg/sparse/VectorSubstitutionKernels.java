package org.costate.linalg.sparse;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Three entries in vectors of four lanes, widened as they are loaded. The last lane reads what comes next, and is not used. */
final class VectorSubstitutionKernels extends SubstitutionKernels {
    private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;

    VectorSubstitutionKernels() {
        if (DoubleVector.SPECIES_PREFERRED.length() < FOUR.length()) {
            throw new UnsupportedOperationException("the processor's vectors hold fewer than four numbers");
        }
    }

    @Override
    void three(int[] code, int at, float[] a, int first, double[] x) {
        int k = at + Substitution.HEADER;
        int split = k + code[at + 2];
        int end = split + code[at + 3];
        int v = Simd.small(first);
        DoubleVector y0 = DoubleVector.zero(FOUR);
        DoubleVector y1 = y0;
        DoubleVector y2 = y0;
        for (; k != split; k++, v = Simd.small(v + 3)) {
            y0 = load(a, v).fma(DoubleVector.broadcast(FOUR, x[code[k]]), y0);
        }
        for (; k != end; k++, v = Simd.small(v + 9)) {
            int j = code[k];
            y1 = load(a, v).fma(DoubleVector.broadcast(FOUR, x[j]), y1);
            y2 = load(a, v + 3).fma(DoubleVector.broadcast(FOUR, x[j + 1]), y2);
            y0 = load(a, v + 6).fma(DoubleVector.broadcast(FOUR, x[j + 2]), y0);
        }
        DoubleVector sum = y1.add(y2).add(y0);
        int i = code[at];
        x[i] += sum.lane(0);
        x[i + 1] += sum.lane(1);
        x[i + 2] += sum.lane(2);
    }

    @Override
    void two(int[] code, int at, float[] a, int first, double[] x) {
        int k = at + Substitution.HEADER;
        int split = k + code[at + 2];
        int end = split + code[at + 3];
        int v = Simd.small(first);
        DoubleVector y0 = DoubleVector.zero(FOUR);
        DoubleVector y1 = y0;
        for (; k != split; k++, v = Simd.small(v + 2)) {
            y0 = load(a, v).fma(DoubleVector.broadcast(FOUR, x[code[k]]), y0);
        }
        for (; k != end; k++, v = Simd.small(v + 4)) {
            int j = code[k];
            y0 = load(a, v).fma(DoubleVector.broadcast(FOUR, x[j]), y0);
            y1 = load(a, v + 2).fma(DoubleVector.broadcast(FOUR, x[j + 1]), y1);
        }
        DoubleVector sum = y0.add(y1);
        int i = code[at];
        x[i] += sum.lane(0);
        x[i + 1] += sum.lane(1);
    }

    @Override
    void oneBesideThree(int[] code, int at, float[] a, int first, double[] x) {
        int k = at + Substitution.HEADER;
        int split = k + code[at + 2];
        int end = split + code[at + 3];
        int v = Simd.small(first);
        double narrow = 0;
        DoubleVector sum = DoubleVector.zero(FOUR);
        for (; k != split; k++) {
            narrow += a[v++] * x[code[k]];
        }
        for (; k != end; k++, v = Simd.small(v + 3)) {
            sum = load(a, v).fma(DoubleVector.fromArray(FOUR, x, code[k]), sum);
        }
        x[code[at]] += sum.lane(0) + sum.lane(1) + (sum.lane(2) + narrow);
    }

    private static DoubleVector load(float[] a, int v) {
        return (DoubleVector)
                FloatVector.fromArray(FloatVector.SPECIES_128, a, v).convertShape(VectorOperators.F2D, FOUR, 0);
    }
}
