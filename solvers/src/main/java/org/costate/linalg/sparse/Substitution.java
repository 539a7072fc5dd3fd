package org.costate.linalg.sparse;

import java.util.Arrays;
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

    /** The pattern's blocks, in their packed order. */
    private final int[] blocks;

    /** Where the values of each of the pattern's blocks are packed, column by column. */
    private final int[] places;

    private final int[] positions;
    private int @Nullable [] mirrors;

    public Substitution(Pattern pattern, boolean lower) {
        this.pattern = pattern;
        Layout layout = pattern.rows();
        int rows = layout.points();
        blocks = new int[pattern.start[rows]];
        places = new int[blocks.length];
        positions = new int[blocks.length];
        code = new int[HEADER * rows + blocks.length];
        for (int step = 0, at = 0, next = 0, place = 0; step < rows; step++) {
            int row = lower ? step : rows - 1 - step;
            int narrow = pattern.start[row + 1] - pattern.split[row];
            int count = pattern.start[row + 1] - pattern.start[row];
            code[at++] = layout.offset(row);
            code[at++] = layout.size(row);
            code[at++] = narrow;
            code[at++] = count - narrow;
            for (int k = 0; k < count; k++) {
                int forwards = k < narrow ? pattern.split[row] + k : pattern.start[row] + k - narrow;
                int block = lower ? forwards : pattern.start[row + 1] - 1 - k;
                code[at++] = pattern.entry[block];
                positions[next] = pattern.blockPosition(row, block);
                blocks[next++] = block;
                places[block] = place;
                place += layout.size(row) * layout.size(pattern.column[block]);
            }
        }
    }

    /** Packs entries that are addressed by the pattern's positions. */
    public float[] pack(float[] values) {
        return transposeBlocks(values, positions);
    }

    /** Packs the transpose of what another has packed, whose pattern must be this one's transpose. */
    public float[] packTransposed(Substitution other, float[] packed) {
        if (mirrors == null) {
            int[] rowOf = pattern.rowOfBlocks();
            mirrors = Arrays.stream(blocks)
                    .map(block -> other.places[other.pattern.block(pattern.column[block], rowOf[block])])
                    .toArray();
        }
        return transposeBlocks(packed, mirrors);
    }

    /** A vector with the room that the solves need. */
    public double[] newVector() {
        return new double[pattern.rows().localEntries() + Kernels.PADDING];
    }

    /** In place. */
    public void solve(float[] packed, double[] x) {
        SubstitutionKernels.fastestFor(packed).solve(code, pattern.rows().width(), packed, x);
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
