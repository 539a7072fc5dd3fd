package org.costate.precond.multilevel;

import org.costate.linalg.LinearOperator;
import org.costate.linalg.dense.DenseLu;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.schwarz.Subdomain;

/** The direct solve on a level that one rank owns. The other ranks get an operator without entries. */
final class Coarsest {
    private Coarsest() {}

    /**
     * @param typical the size and sign of each field's pivots on a finer level, where they cannot be mere rounding
     * @param floating the fields whose constants are in the null space: a matrix of rank one pins each
     */
    static LinearOperator inverse(
            Subdomain subdomain, DistributedMatrix submatrix, double[] typical, boolean[] floating) {
        Layout layout = subdomain.layout();
        Pattern pattern = subdomain.pattern();
        int size = layout.ownedEntries();
        double[] dense = new double[size * size];
        double[] magnitudes = new double[size];
        int[] field = subdomain.field();
        int[] count = new int[typical.length];
        for (int row = 0; row < layout.ownedPoints(); row++) {
            count[field[row]]++;
            for (int i = layout.offset(row); i < layout.offset(row + 1); i++) {
                magnitudes[i] = Math.abs(typical[field[row]]);
            }
            for (int k = pattern.start(row); k < pattern.start(row + 1); k++) {
                int from = pattern.blockPosition(row, k);
                int column = pattern.column(k);
                for (int i = layout.offset(row); i < layout.offset(row + 1); i++) {
                    for (int j = layout.offset(column); j < layout.offset(column + 1); j++) {
                        dense[j * size + i] = submatrix.values()[from++];
                    }
                }
            }
        }
        for (int row = 0; row < layout.ownedPoints(); row++) {
            for (int column = 0; floating[field[row]] && column < layout.ownedPoints(); column++) {
                for (int a = 0; field[column] == field[row] && a < layout.size(row); a++) {
                    dense[(layout.offset(column) + a) * size + layout.offset(row) + a] +=
                            typical[field[row]] / count[field[row]];
                }
            }
        }
        return new DenseLu(dense, magnitudes);
    }
}
