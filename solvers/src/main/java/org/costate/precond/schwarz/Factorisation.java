package org.costate.precond.schwarz;

import java.util.Arrays;
import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/**
 * Computes the incomplete factors A C ≈ D (I - L) (I - U), one row of points at a time, where C holds the units of the
 * unknowns. L and U then depend on the scale neither of the equations nor of the fields, so single precision can hold them.
 */
final class Factorisation {
    /** A pivot this many times smaller than expected is replaced by what was expected. */
    private static final double COLLAPSE = 1000;

    /** The same when guarded, where a change of sign counts too. */
    private static final double GUARDED_COLLAPSE = 2;

    private final FactorPattern elimination;
    private final Layout layout;
    /** For each of the subdomain's points. */
    private final double[] units;

    private final float[] lower;
    private final float[] upper;
    private final double[] inversePivots;
    /** The row in hand, with three numbers for each column whatever its height, so that one loop serves all rows. */
    private final double[] work;
    /** The last row whose pattern holds each column, plus one. */
    private final int[] inRow;

    private final int[] shared;
    private final double[] pivot = new double[9];
    private final double[] inverse = new double[9];

    private Factorisation(FactorPattern elimination, double[] units) {
        this.units = units;
        this.elimination = elimination;
        layout = elimination.layout();
        lower = new float[elimination.lower().entries()];
        // Rows of a lesser height are read as if they had three.
        upper = new float[elimination.upper().entries() + 6];
        inversePivots = new double[layout.width() * layout.localEntries()];
        work = new double[3 * layout.localEntries() + 6];
        inRow = new int[layout.points()];
        shared = new int[layout.points()];
    }

    /**
     * @param expected the nonzero size and sign of each pivot of the subdomain, roughly
     * @param units a power of two for each of the subdomain's points
     * @param guarded whether to keep every pivot near what was expected, at the cost of accuracy
     */
    static IncompleteLu of(
            FactorPattern elimination, DistributedMatrix matrix, double[] expected, double[] units, boolean guarded) {
        Factorisation f = new Factorisation(elimination, units);
        Layout original = matrix.pattern().rows();
        for (int row = 0; row < f.layout.points(); row++) {
            f.load(row, matrix);
            f.eliminate(row);
            f.invertPivot(row, expected, original.offset(elimination.order()[row]), guarded);
            f.store(row, elimination.lower(), f.lower);
            f.store(row, elimination.upper(), f.upper);
        }
        return new IncompleteLu(original, elimination, units, f.inversePivots, f.lower, f.upper);
    }

    private void load(int row, DistributedMatrix matrix) {
        inRow[row] = row + 1;
        mark(row, elimination.lower());
        mark(row, elimination.upper());
        Pattern pattern = matrix.pattern();
        double[] values = matrix.values();
        int point = elimination.order()[row];
        int height = layout.size(row);
        for (int k = pattern.start(point); k < pattern.start(point + 1); k++) {
            int column = elimination.step()[pattern.column(k)];
            if (column >= 0) {
                int from = pattern.blockPosition(point, k);
                int to = 3 * layout.offset(column);
                int width = layout.size(column);
                double unit = units[pattern.column(k)];
                int b = 0;
                do {
                    work[to] = unit * values[from + b];
                    work[to + 1] = height > 1 ? unit * values[from + width + b] : 0;
                    work[to + 2] = height > 2 ? unit * values[from + 2 * width + b] : 0;
                    to += 3;
                } while (++b < width);
            }
        }
    }

    private void mark(int row, Pattern triangle) {
        for (int k = triangle.start(row); k < triangle.start(row + 1); k++) {
            inRow[triangle.column(k)] = row + 1;
        }
    }

    private void eliminate(int row) {
        int[] earlier = elimination.lower().row(row);
        Arrays.sort(earlier);
        for (int column : earlier) {
            addUpperRow(row, column);
        }
    }

    /** work += work(:, k) · U(k, :), within the row's pattern. Columns that point k lacks count as zero. */
    private void addUpperRow(int row, int k) {
        int depth = layout.size(k);
        int at = 3 * layout.offset(k);
        double l00 = work[at];
        double l10 = work[at + 1];
        double l20 = work[at + 2];
        double l01 = depth > 1 ? work[at + 3] : 0;
        double l11 = depth > 1 ? work[at + 4] : 0;
        double l21 = depth > 1 ? work[at + 5] : 0;
        double l02 = depth > 2 ? work[at + 6] : 0;
        double l12 = depth > 2 ? work[at + 7] : 0;
        double l22 = depth > 2 ? work[at + 8] : 0;
        Pattern pattern = elimination.upper();
        float[] u = upper;
        int count = findShared(row, k);
        for (int hit = 0; hit < count; hit++) {
            int column = pattern.column(shared[hit]);
            int from = pattern.blockPosition(k, shared[hit]);
            int width = layout.size(column);
            int to = 3 * layout.offset(column);
            int b = 0;
            do {
                double u0 = u[from + b];
                double u1 = u[from + width + b];
                double u2 = u[from + 2 * width + b];
                work[to] += l00 * u0 + l01 * u1 + l02 * u2;
                work[to + 1] += l10 * u0 + l11 * u1 + l12 * u2;
                work[to + 2] += l20 * u0 + l21 * u1 + l22 * u2;
                to += 3;
            } while (++b < width);
        }
    }

    /** Lists the blocks of U(k, :) whose columns the row holds, without a branch that the processor could not predict. */
    private int findShared(int row, int k) {
        Pattern pattern = elimination.upper();
        int count = 0;
        for (int block = pattern.start(k), end = pattern.start(k + 1); block < end; block++) {
            shared[count] = block;
            count += (row - inRow[pattern.column(block)]) >>> 31;
        }
        return count;
    }

    private void invertPivot(int row, double[] expected, int first, boolean guarded) {
        int size = layout.size(row);
        int at = 3 * layout.offset(row);
        for (int i = 0; i < size * size; i++) {
            pivot[i] = work[at + 3 * (i % size) + i / size];
        }
        Arrays.fill(work, at, at + 3 * size, 0);
        Blocks.invert(size, pivot, inverse);
        double unit = units[elimination.order()[row]];
        boolean collapsed = false;
        for (int a = 0; a < size; a++) {
            double shrinkage = inverse[a * (size + 1)] * unit * expected[first + a];
            collapsed |= !(guarded ? shrinkage > 0 && shrinkage < GUARDED_COLLAPSE : Math.abs(shrinkage) < COLLAPSE);
        }
        if (collapsed) {
            Arrays.fill(inverse, 0);
            for (int a = 0; a < size; a++) {
                inverse[a * (size + 1)] = 1 / (unit * expected[first + a]);
            }
        }
        System.arraycopy(inverse, 0, inversePivots, layout.width() * layout.offset(row), size * size);
    }

    /** Moves -D⁻¹ times the row's part in the triangle out of the work array. */
    private void store(int row, Pattern pattern, float[] values) {
        int height = layout.size(row);
        int to = pattern.blockPosition(row, pattern.start(row));
        for (int k = pattern.start(row); k < pattern.start(row + 1); k++) {
            int width = layout.size(pattern.column(k));
            int from = 3 * layout.offset(pattern.column(k));
            int b = 0;
            do {
                values[to + b] = divided(0, from);
                if (height > 1) {
                    values[to + width + b] = divided(height, from);
                }
                if (height > 2) {
                    values[to + 2 * width + b] = divided(6, from);
                }
                work[from++] = 0;
                work[from++] = 0;
                work[from++] = 0;
            } while (++b < width);
            to += height * width;
        }
    }

    /** A row of -D⁻¹ times a column of the work array, which is zero beyond the height of D. */
    private float divided(int i, int from) {
        return (float) -(inverse[i] * work[from] + inverse[i + 1] * work[from + 1] + inverse[i + 2] * work[from + 2]);
    }
}
