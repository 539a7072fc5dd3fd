package org.costate.linalg.sparse;

import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Solves with I - N on one rank, where N is strictly triangular and stored in single precision. Sums are in double
 * precision, so a solve with the stored transpose is the transpose of the solve to rounding.
 *
 * <p>Rows and blocks are packed in the order in which the solve meets them. It then reads memory forwards only, which the
 * processor can prefetch, and a row comes last to the neighbour that was finished last.
 */
public final class Substitution {
    /** A row starts with its offset in a vector, its height, and its counts of narrow and of wide blocks. */
    static final int HEADER = 4;

    private final Pattern pattern;

    /** Each row's header, and then the offsets of its columns. */
    private final int[] code;

    private final boolean lower;

    /** Where each packed block's transpose is among the packed values of the other triangle. */
    private int @Nullable [] mirrors;

    public Substitution(Pattern pattern, boolean lower) {
        this.pattern = pattern;
        this.lower = lower;
        Layout layout = pattern.rows();
        int rows = layout.points();
        code = new int[HEADER * rows + pattern.start[rows]];
        for (int step = 0, at = 0; step < rows; step++) {
            int row = row(step);
            int count = pattern.start[row + 1] - pattern.start[row];
            code[at++] = layout.offset(row);
            code[at++] = layout.size(row);
            code[at++] = pattern.start[row + 1] - pattern.split[row];
            code[at++] = pattern.split[row] - pattern.start[row];
            for (int k = 0; k < count; k++) {
                code[at++] = pattern.entry[block(row, k)];
            }
        }
    }

    /** Packs entries that are addressed by the pattern's positions. */
    public float[] pack(float[] values) {
        return transposeBlocks(values, inPackedOrder(pattern::blockPosition));
    }

    /** Packs the transpose of what another has packed, whose pattern must be this one's transpose. */
    public float[] packTransposed(Substitution other, float[] packed) {
        if (mirrors == null) {
            int[] places = other.places();
            mirrors = inPackedOrder((row, block) -> places[other.pattern.block(pattern.column[block], row)]);
        }
        return transposeBlocks(packed, mirrors);
    }

    /** A vector with the room that the solves need. */
    public double[] newVector() {
        return new double[pattern.rows().localEntries() + Kernels.PADDING];
    }

    /** In place. */
    public void solve(float[] packed, double[] x) {
        Layout layout = pattern.rows();
        SubstitutionKernels.fastestFor(packed).solve(code, layout.narrow() ? 1 : layout.width(), packed, x);
    }

    private int row(int step) {
        return lower ? step : pattern.rows().points() - 1 - step;
    }

    /** The block that is packed at place k of a row. */
    private int block(int row, int k) {
        int narrow = pattern.start[row + 1] - pattern.split[row];
        int forwards = k < narrow ? pattern.split[row] + k : pattern.start[row] + k - narrow;
        return lower ? forwards : pattern.start[row + 1] - 1 - k;
    }

    /** A function of each block's row and number. */
    private int[] inPackedOrder(IntBinaryOperator function) {
        int rows = pattern.rows().points();
        int[] values = new int[pattern.start[rows]];
        for (int step = 0, next = 0; step < rows; step++) {
            int row = row(step);
            for (int k = 0; k < pattern.start[row + 1] - pattern.start[row]; k++) {
                values[next++] = function.applyAsInt(row, block(row, k));
            }
        }
        return values;
    }

    /** Where the values of each of the pattern's blocks are packed, column by column. */
    private int[] places() {
        Layout layout = pattern.rows();
        int[] places = new int[pattern.start[layout.points()]];
        for (int step = 0, place = 0; step < layout.points(); step++) {
            int row = row(step);
            for (int k = 0; k < pattern.start[row + 1] - pattern.start[row]; k++) {
                int block = block(row, k);
                places[block] = place;
                place += layout.size(row) * layout.size(pattern.column[block]);
            }
        }
        return places;
    }

    private float[] transposeBlocks(float[] from, int[] starts) {
        float[] to = new float[pattern.entries() + Kernels.PADDING];
        int wide = pattern.rows().width();
        for (int at = 0, next = 0, v = 0; at < code.length; at += HEADER + code[at + 2] + code[at + 3]) {
            int height = code[at + 1];
            for (int k = 0; k < code[at + 2] + code[at + 3]; k++) {
                int start = starts[next++];
                int width = k < code[at + 2] ? 1 : wide;
                int b = 0;
                do {
                    to[v++] = from[start + b];
                    if (height > 1) {
                        to[v++] = from[start + width + b];
                    }
                    if (height > 2) {
                        to[v++] = from[start + 2 * width + b];
                    }
                } while (++b < width);
            }
        }
        return to;
    }
}
