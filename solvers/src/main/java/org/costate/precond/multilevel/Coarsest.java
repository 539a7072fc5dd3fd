package org.costate.precond.multilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.dense.DenseLu;
import org.costate.linalg.direct.SparseLu;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.schwarz.Subdomain;

/** The direct solve on the last level. */
final class Coarsest {
    private Coarsest() {}

    /** Collective: on a level that ranks share. The submatrix loses its ghost rows, which makes it this rank's share of the matrix. */
    static LinearOperator inverse(
            SparseLu lu, Subdomain subdomain, DistributedMatrix submatrix, double[] expected, boolean[] floating) {
        Layout layout = subdomain.layout();
        Pattern pattern = subdomain.pattern();
        for (int row = layout.ownedPoints(); row < layout.points(); row++) {
            Arrays.fill(
                    submatrix.values(),
                    pattern.blockPosition(row, pattern.start(row)),
                    pattern.blockPosition(row, pattern.start(row + 1)),
                    0);
        }
        List<int[]> constants = new ArrayList<>();
        for (int field = 0; field < floating.length; field++) {
            for (int component = 0; floating[field] && component < layout.width(); component++) {
                constants.add(entries(subdomain, field, component));
            }
        }
        return lu.factor(submatrix, Pins.added(layout.comm(), constants, expected, new double[expected.length]));
    }

    private static int[] entries(Subdomain subdomain, int field, int component) {
        Layout layout = subdomain.layout();
        return IntStream.range(0, layout.ownedPoints())
                .filter(point -> subdomain.field()[point] == field && component < layout.size(point))
                .map(point -> layout.offset(point) + component)
                .toArray();
    }

    /**
     * On a level that one rank owns. The other ranks get an operator without entries.
     *
     * @param expected the nonzero size and sign of each pivot, from a finer level, where they cannot be mere rounding
     * @param balance for each field, the s such that the entries A(i, j) s(j) / s(i) are about those of a symmetric matrix
     * @param floating the fields whose constants are in the null space: a matrix of rank one pins each
     */
    static LinearOperator inverse(
            Subdomain subdomain, DistributedMatrix submatrix, double[] expected, double[] balance, boolean[] floating) {
        Layout layout = subdomain.layout();
        Pattern pattern = subdomain.pattern();
        int size = layout.ownedEntries();
        double[] dense = new double[size * size];
        double[] magnitudes = new double[size];
        double[] scale = new double[size];
        int[] field = subdomain.field();
        for (int row = 0; row < layout.ownedPoints(); row++) {
            for (int i = layout.offset(row); i < layout.offset(row + 1); i++) {
                magnitudes[i] = Math.abs(expected[i]);
                scale[i] = balance[field[row]];
            }
            for (int k = pattern.start(row); k < pattern.start(row + 1); k++) {
                int from = pattern.blockPosition(row, k);
                int column = pattern.column(k);
                double ratio = balance[field[column]] / balance[field[row]];
                for (int i = layout.offset(row); i < layout.offset(row + 1); i++) {
                    for (int j = layout.offset(column); j < layout.offset(column + 1); j++) {
                        dense[j * size + i] = ratio * submatrix.values()[from++];
                    }
                }
            }
        }
        pin(subdomain, expected, floating, dense);
        double[] reciprocal = new double[size];
        Arrays.setAll(reciprocal, i -> 1 / scale[i]);
        return new Scaled(scale, new DenseLu(dense, magnitudes), reciprocal);
    }

    /** Adds d dᵀ / Σ d for the expected pivots d of each floating component, which swamps no row. */
    private static void pin(Subdomain subdomain, double[] expected, boolean[] floating, double[] dense) {
        Layout layout = subdomain.layout();
        int[] field = subdomain.field();
        double[] totals = new double[floating.length];
        for (int point = 0; point < layout.ownedPoints(); point++) {
            totals[field[point]] += Math.abs(expected[layout.offset(point)]);
        }
        for (int row = 0; row < layout.ownedPoints(); row++) {
            for (int column = 0; floating[field[row]] && column < layout.ownedPoints(); column++) {
                for (int a = 0; field[column] == field[row] && a < layout.size(row); a++) {
                    int i = layout.offset(row) + a;
                    int j = layout.offset(column) + a;
                    dense[j * layout.ownedEntries() + i] += expected[i] * Math.abs(expected[j]) / totals[field[row]];
                }
            }
        }
    }
}
