package org.costate.precond.schwarz;

import java.util.Arrays;
import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;
import org.costate.linalg.sparse.Substitution;

/**
 * Computes the incomplete factors A C ≈ D (I - L) (I - U), one row of points at a time, where C holds the units of the
 * unknowns. L and U then depend on the scale neither of the equations nor of the fields, so single precision can hold them.
 * They are written straight into the packing of a {@link Substitution}, and points are named by their permuted offsets.
 */
final class Factorisation {
    /** A pivot this many times smaller than expected is replaced by what was expected. */
    private static final double COLLAPSE = 1000;

    /** The same when guarded, where a change of sign counts too. */
    private static final double GUARDED_COLLAPSE = 2;

    private static final int HEADER = Substitution.HEADER;

    private final FactorPattern elimination;
    private final int width;
    /** For each of the subdomain's points. */
    private final double[] units;

    private final int[] lowerCode;
    private final int[] upperCode;
    private final float[] lower;
    private final float[] upper;
    /** For each point, the header of its row of U and the first of that row's values. */
    private final int[] upperHeader;

    private final int[] upperFirst;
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
        width = elimination.width();
        int size = elimination.places().length;
        Substitution backwards = elimination.backwards();
        lowerCode = elimination.forwards().code();
        upperCode = backwards.code();
        lower = elimination.forwards().newValues();
        upper = backwards.newValues();
        upperHeader = new int[size];
        upperFirst = new int[size];
        for (int at = 0, v = 0; at < upperCode.length; v += backwards.valuesOf(at), at = backwards.next(at)) {
            upperHeader[upperCode[at]] = at;
            upperFirst[upperCode[at]] = v;
        }
        inversePivots = new double[width * size];
        work = new double[3 * size + 6];
        inRow = new int[size];
        shared = new int[elimination.order().length];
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
        Substitution forwards = elimination.forwards();
        int header = 0;
        int first = 0;
        for (int point : elimination.order()) {
            int row = f.lowerCode[header];
            f.inRow[row] = row + 1;
            f.mark(f.lowerCode, header);
            f.mark(f.upperCode, f.upperHeader[row]);
            f.load(point, matrix);
            f.eliminate(header);
            f.invertPivot(row, original.size(point), units[point], expected, original.offset(point), guarded);
            f.store(f.lowerCode, header, f.lower, first);
            f.store(f.upperCode, f.upperHeader[row], f.upper, f.upperFirst[row]);
            first += forwards.valuesOf(header);
            header = forwards.next(header);
        }
        return new IncompleteLu(original, elimination, units, f.inversePivots, f.lower, f.upper);
    }

    private void mark(int[] code, int header) {
        int stamp = code[header] + 1;
        for (int k = header + HEADER, end = k + code[header + 2] + code[header + 3]; k != end; k++) {
            inRow[code[k]] = stamp;
        }
    }

    private void load(int point, DistributedMatrix matrix) {
        Pattern pattern = matrix.pattern();
        Layout layout = pattern.rows();
        double[] values = matrix.values();
        int[] permuted = elimination.permuted();
        int height = layout.size(point);
        int from = pattern.blockPosition(point, pattern.start(point));
        for (int k = pattern.start(point), end = pattern.start(point + 1); k != end; k++) {
            int column = pattern.column(k);
            int columns = layout.size(column);
            if (permuted[column] >= 0) {
                int to = 3 * permuted[column];
                double unit = units[column];
                int b = 0;
                do {
                    work[to] = unit * values[from + b];
                    work[to + 1] = height > 1 ? unit * values[from + columns + b] : 0;
                    work[to + 2] = height > 2 ? unit * values[from + 2 * columns + b] : 0;
                    to += 3;
                } while (++b < columns);
            }
            from += height * columns;
        }
    }

    /** Merges the row's narrow and wide columns, both of which ascend. */
    private void eliminate(int header) {
        int narrow = header + HEADER;
        int split = narrow + lowerCode[header + 2];
        int wide = split;
        int end = split + lowerCode[header + 3];
        while (narrow < split || wide < end) {
            boolean takesNarrow = wide == end || (narrow < split && lowerCode[narrow] < lowerCode[wide]);
            addUpperRow(lowerCode[header], lowerCode[takesNarrow ? narrow++ : wide++]);
        }
    }

    /** work += work(:, k) · U(k, :), within the row's pattern. Rows that point k lacks are read from what follows, and count as zero. */
    private void addUpperRow(int row, int k) {
        int header = upperHeader[k];
        int depth = upperCode[header + 1];
        int at = 3 * k;
        double l00 = work[at];
        double l10 = work[at + 1];
        double l20 = work[at + 2];
        double l01 = depth > 1 ? work[at + 3] : 0;
        double l11 = depth > 1 ? work[at + 4] : 0;
        double l21 = depth > 1 ? work[at + 5] : 0;
        double l02 = depth > 2 ? work[at + 6] : 0;
        double l12 = depth > 2 ? work[at + 7] : 0;
        double l22 = depth > 2 ? work[at + 8] : 0;
        float[] u = upper;
        int narrow = upperCode[header + 2];
        for (int hit = 0, count = findShared(row, header); hit != count; hit++) {
            int block = shared[hit];
            int to = 3 * upperCode[header + HEADER + block];
            int from = upperFirst[k] + depth * (block < narrow ? block : narrow + width * (block - narrow));
            int end = to + 3 * (block < narrow ? 1 : width);
            do {
                double u0 = u[from];
                double u1 = u[from + 1];
                double u2 = u[from + 2];
                work[to] += l00 * u0 + l01 * u1 + l02 * u2;
                work[to + 1] += l10 * u0 + l11 * u1 + l12 * u2;
                work[to + 2] += l20 * u0 + l21 * u1 + l22 * u2;
                from += depth;
                to += 3;
            } while (to != end);
        }
    }

    /** Lists the blocks of a row of U whose columns the row in hand holds, without a branch that the processor could not predict. */
    private int findShared(int row, int header) {
        int count = 0;
        for (int block = 0, blocks = upperCode[header + 2] + upperCode[header + 3]; block != blocks; block++) {
            shared[count] = block;
            count += (row - inRow[upperCode[header + HEADER + block]]) >>> 31;
        }
        return count;
    }

    private void invertPivot(int row, int size, double unit, double[] expected, int first, boolean guarded) {
        int at = 3 * row;
        for (int b = 0; b < size; b++) {
            for (int a = 0; a < size; a++) {
                pivot[a * size + b] = work[at + 3 * b + a];
            }
        }
        Arrays.fill(work, at, at + 3 * size, 0);
        Blocks.invert(size, pivot, inverse);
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
        System.arraycopy(inverse, 0, inversePivots, width * row, size * size);
    }

    /** Moves -D⁻¹ times the row's part in a triangle out of the work array. */
    private void store(int[] code, int header, float[] values, int first) {
        int height = code[header + 1];
        int split = header + HEADER + code[header + 2];
        for (int k = header + HEADER, end = split + code[header + 3], to = first; k != end; k++) {
            int from = 3 * code[k];
            int last = from + 3 * (k < split ? 1 : width);
            do {
                values[to++] = divided(0, from);
                if (height > 1) {
                    values[to++] = divided(height, from);
                }
                if (height > 2) {
                    values[to++] = divided(6, from);
                }
                work[from++] = 0;
                work[from++] = 0;
                work[from++] = 0;
            } while (from != last);
        }
    }

    /** A row of -D⁻¹ times a column of the work array, which is zero beyond the height of D. */
    private float divided(int i, int from) {
        return (float) -(inverse[i] * work[from] + inverse[i + 1] * work[from + 1] + inverse[i + 2] * work[from + 2]);
    }
}
