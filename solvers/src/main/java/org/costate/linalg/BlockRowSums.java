package org.costate.linalg;

import java.util.Arrays;

/** For each row of a square matrix, the sum of its entries' magnitudes in the columns of each field. */
public final class BlockRowSums {
    private final Fields fields;
    private final double[][] sums;

    /** Collective. */
    public BlockRowSums(Matrix matrix, Fields fields) {
        this.fields = fields;
        double[] ones = new double[matrix.columns()];
        Arrays.fill(ones, 1);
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
     * This is the column step of an equilibration (Ruiz, 2001). The harmonic mean lets the most sensitive rows decide.
     */
    public double[] balancingSizes(double[] terms) {
        int count = sums.length;
        double[] totals = new double[2 * count];
        for (int f = 0; f < count; f++) {
            for (int i = 0; i < terms.length; i++) {
                if (sums[f][i] > 0 && terms[i] > 0) {
                    totals[f] += 1;
                    totals[count + f] += sums[f][i] / terms[i];
                }
            }
        }
        fields.comm().sum(totals);
        double[] sizes = new double[count];
        Arrays.setAll(sizes, f -> totals[count + f] > 0 ? totals[f] / totals[count + f] : 0);
        return sizes;
    }
}
