package org.costate.linalg.sparse;

/** Sums, products and transposes of local matrices. */
final class MatrixAlgebra {
    private MatrixAlgebra() {}

    static void add(DistributedMatrix sum, double factor, DistributedMatrix term) {
        Pattern pattern = term.pattern();
        double[] from = term.values();
        double[] to = sum.values();
        if (pattern == sum.pattern()) {
            for (int i = 0; i < to.length; i++) {
                to[i] += factor * from[i];
            }
            return;
        }
        int[] where = new int[pattern.columns().points()];
        for (int row = 0; row < pattern.rows().points(); row++) {
            sum.pattern().locate(row, where);
            int position = pattern.valueStart[row];
            for (int k = pattern.start[row]; k < pattern.start[row + 1]; k++) {
                int column = pattern.column[k];
                int length = pattern.rows().size(row) * pattern.columns().size(column);
                for (int i = 0; i < length; i++) {
                    to[where[column] + i] += factor * from[position++];
                }
            }
        }
    }

    static void addProduct(DistributedMatrix product, DistributedMatrix left, DistributedMatrix right) {
        Pattern l = left.pattern();
        Pattern r = right.pattern();
        int[] where = new int[r.columns().points()];
        for (int row = 0; row < l.rows().points(); row++) {
            product.pattern().locate(row, where);
            int height = l.rows().size(row);
            int a = l.valueStart[row];
            for (int k = l.start[row]; k < l.start[row + 1]; k++) {
                int middle = l.column[k];
                int depth = l.columns().size(middle);
                int b = r.valueStart[middle];
                for (int m = r.start[middle]; m < r.start[middle + 1]; m++) {
                    int width = r.columns().size(r.column[m]);
                    Blocks.addProduct(
                            height,
                            depth,
                            width,
                            1,
                            left.values(),
                            a,
                            right.values(),
                            b,
                            product.values(),
                            where[r.column[m]]);
                    b += depth * width;
                }
                a += height * depth;
            }
        }
    }

    static DistributedMatrix scaled(DistributedMatrix matrix, double[] left, double[] right) {
        Pattern pattern = matrix.pattern();
        DistributedMatrix scaled = new DistributedMatrix(pattern);
        for (int row = 0; row < pattern.rows().points(); row++) {
            int at = pattern.valueStart[row];
            for (int k = pattern.start[row]; k < pattern.start[row + 1]; k++) {
                for (int i = pattern.rows().offset(row); i < pattern.rows().offset(row + 1); i++) {
                    for (int j = pattern.entry[k]; j < pattern.columns().offset(pattern.column[k] + 1); j++, at++) {
                        scaled.values()[at] = left[i] * matrix.values()[at] * right[j];
                    }
                }
            }
        }
        return scaled;
    }

    static DistributedMatrix transposed(DistributedMatrix matrix) {
        Pattern pattern = matrix.pattern();
        DistributedMatrix transposed = new DistributedMatrix(pattern.transposed());
        for (int row = 0; row < pattern.rows().points(); row++) {
            int height = pattern.rows().size(row);
            int from = pattern.valueStart[row];
            for (int k = pattern.start[row]; k < pattern.start[row + 1]; k++) {
                int to = transposed.pattern().position(pattern.column[k], row);
                int width = pattern.columns().size(pattern.column[k]);
                for (int a = 0; a < height; a++) {
                    for (int b = 0; b < width; b++) {
                        transposed.values()[to + b * height + a] = matrix.values()[from++];
                    }
                }
            }
        }
        return transposed;
    }
}
