package org.costate.linalg.sparse;

/**
 * Solves with I - N on one rank, where N is strictly triangular and stored in single precision. Sums are in double
 * precision, so a solve with the stored transpose is the transpose of the solve to rounding.
 *
 * <p>Rows and blocks are packed in the order in which the solve meets them. It then reads memory forwards only, which the
 * processor can prefetch, and a row comes last to the neighbour that was finished last. A row has its narrow blocks and then
 * its wide ones, and a block's values go column by column.
 */
public final class Substitution {
    /** A row starts with its offset in a vector, its height, and its counts of narrow and of wide blocks. */
    public static final int HEADER = 4;

    private final int[] code;
    private final int width;
    private final int size;
    private final int entries;

    /**
     * One triangle of some rows.
     *
     * @param offsets where each point starts in a vector, and last the vector's length
     * @param width the entries of a wide point, or 1 if there is none
     * @param from the first of each row's columns in the triangle. They ascend
     * @param to the end of those
     */
    public Substitution(int[] offsets, int width, int[] columns, int[] from, int[] to, boolean lower) {
        this.width = width;
        int rows = offsets.length - 1;
        size = offsets[rows];
        int length = HEADER * rows;
        for (int row = 0; row < rows; row++) {
            length += to[row] - from[row];
        }
        code = new int[length];
        long values = 0;
        for (int step = 0, at = 0; step < rows; step++) {
            int row = lower ? step : rows - 1 - step;
            code[at] = offsets[row];
            code[at + 1] = offsets[row + 1] - offsets[row];
            int first = lower ? from[row] : to[row] - 1;
            int count = to[row] - from[row];
            code[at + 2] = list(offsets, columns, first, count, lower ? 1 : -1, false, at + HEADER);
            code[at + 3] = list(
                    offsets,
                    columns,
                    first,
                    code[at + 2] < count ? count : 0,
                    lower ? 1 : -1,
                    true,
                    at + HEADER + code[at + 2]);
            values += valuesOf(at);
            at = next(at);
        }
        entries = Math.toIntExact(values);
    }

    /** Each row's header, and then the offsets of its columns. */
    public int[] code() {
        return code;
    }

    /** The number of values. */
    public int entries() {
        return entries;
    }

    /** An array for the packed values, with the room that the solves need. */
    public float[] newValues() {
        return new float[entries + Kernels.PADDING];
    }

    /** A vector with the room that the solves need. */
    public double[] newVector() {
        return new double[size + Kernels.PADDING];
    }

    /** The header after this one. */
    public int next(int header) {
        return header + HEADER + code[header + 2] + code[header + 3];
    }

    /** How many values a row has. */
    public int valuesOf(int header) {
        return code[header + 1] * (code[header + 2] + width * code[header + 3]);
    }

    /** In place. */
    public void solve(float[] packed, double[] x) {
        SubstitutionKernels.fastestFor(packed).solve(code, width, packed, x);
    }

    /** Packs the transpose of what another has packed, whose triangle must be this one's transpose. */
    public float[] packTransposed(Substitution other, float[] packed) {
        // This order meets the narrow blocks of each of the other's rows from last to first, and likewise the wide
        // ones.
        int[] narrowEnds = new int[size];
        int[] wideEnds = new int[size];
        for (int at = 0, v = 0; at < other.code.length; at = other.next(at)) {
            narrowEnds[other.code[at]] = v + other.code[at + 1] * other.code[at + 2];
            v += other.valuesOf(at);
            wideEnds[other.code[at]] = v;
        }
        float[] transposed = newValues();
        for (int at = 0, v = 0; at < code.length; v += valuesOf(at), at = next(at)) {
            transposeRow(at, code[at + 1] > 1 ? wideEnds : narrowEnds, packed, transposed, v);
        }
        return transposed;
    }

    private void transposeRow(int header, int[] ends, float[] from, float[] to, int first) {
        int height = code[header + 1];
        int split = header + HEADER + code[header + 2];
        for (int k = header + HEADER, end = next(header), v = first; k != end; k++) {
            int columns = k < split ? 1 : width;
            ends[code[k]] -= height * columns;
            int start = ends[code[k]];
            int b = 0;
            do {
                to[v++] = from[start + b];
                if (height > 1) {
                    to[v++] = from[start + columns + b];
                }
                if (height > 2) {
                    to[v++] = from[start + 2 * columns + b];
                }
            } while (++b < columns);
        }
    }

    /** Writes the offsets of a row's wide or narrow columns, and returns their number. */
    private int list(int[] offsets, int[] columns, int first, int count, int step, boolean wide, int at) {
        int listed = 0;
        for (int k = first, end = first + count * step; k != end; k += step) {
            if (offsets[columns[k] + 1] - offsets[columns[k]] > 1 == wide) {
                code[at + listed++] = offsets[columns[k]];
            }
        }
        return listed;
    }
}
