package org.costate.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/** For each row of a square matrix, the sum of its entries' magnitudes in the columns of each field. */
public final class BlockRowSums {
    private final Fields fields;
    private final double[][] sums;

    /** Collective. */
    public BlockRowSums(Matrix matrix, Fields fields) {
        this.fields = fields;
        double[] ones = Vectors.constant(matrix.columns(), 1);
        sums = new double[fields.count()][];
        Arrays.setAll(sums, f -> Vectors.absolute(matrix.absolute().times(fields.only(f, ones))));
    }

    public Fields fields() {
        return fields;
    }

    /** |A| s, where s has one size for each field. */
    public double[] terms(double[] sizes) {
        double[] terms = new double[fields.index().length];
        for (int f = 0; f < sums.length; f++) {
            Vectors.add(terms, sizes[f], sums[f]);
        }
        return terms;
    }

    /**
     * Collective: for each field, the size at which it would be as large as the given terms of the rows that it enters.
     * This is the column step of an equilibration (Ruiz, 2001), by blocks, and the most sensitive equation decides. One
     * that constrains another field alone, as div u = 0 does, holds for any size of it and so has no say.
     */
    public double[] balancingSizes(double[] terms) {
        int count = sums.length;
        double[] totals = new double[2 * count * count];
        for (int f = 0; f < count; f++) {
            for (int i = 0; i < terms.length; i++) {
                int block = 2 * (fields.index()[i] * count + f);
                totals[block] += sums[f][i];
                totals[block + 1] += sums[f][i] > 0 ? terms[i] : 0;
            }
        }
        fields.comm().sum(totals);
        double[] sizes = new double[count];
        for (int equation = 0; equation < count; equation++) {
            int first = 2 * equation * count;
            long entering = IntStream.range(0, count - fields.auxiliary())
                    .filter(f -> totals[first + 2 * f] > 0)
                    .count();
            for (int f = 0; f < count; f++) {
                double size = totals[first + 2 * f + 1] / totals[first + 2 * f];
                boolean constraint = f != equation && entering == 1 && f < count - fields.auxiliary();
                if (size > 0 && !constraint && (sizes[f] == 0 || size < sizes[f])) {
                    sizes[f] = size;
                }
            }
        }
        return sizes;
    }
}
