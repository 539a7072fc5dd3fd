package org.costate.space;

import java.util.Arrays;
import java.util.Map;
import org.costate.linalg.sparse.Blocks;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.linalg.sparse.Pattern;

/**
 * Keeps the free directions of points at which only a part of a vector is prescribed, as on a slip wall. Such a point
 * keeps all its entries, in the mesh's own axes, so that blocks and rigid-body modes stay whole. A block-diagonal
 * orthogonal projector Π removes the prescribed directions from vectors and matrices.
 */
public final class Projection {
    /**
     * Coarse levels see an added equation as a penalty on a wall that is already held, so it should be weak. This share still
     * costs single-precision factors little more than a digit.
     */
    private static final double WEAK = 0.05;

    private final Layout layout;

    /** By point: Π row by row, or null where it is the identity. Empty if it is that everywhere on this rank. */
    private final double[][] blocks;

    private final int[] points;

    Projection(Layout layout, Map<Integer, double[]> byPoint) {
        this.layout = layout;
        blocks = new double[byPoint.isEmpty() ? 0 : layout.points()][];
        byPoint.forEach((point, block) -> blocks[point] = block);
        points = byPoint.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
    }

    /** Whether it changes nothing on this rank. */
    public boolean isIdentity() {
        return points.length == 0;
    }

    /** Those at which it removes a direction. */
    public int[] points() {
        return points;
    }

    /** Whether it leaves one component of a point as it is. */
    public boolean keeps(int point, int component) {
        return isIdentity() || blocks[point] == null || blocks[point][component * (layout.size(point) + 1)] == 1;
    }

    /** The number of directions that it removes from the owned points. */
    public int removed() {
        return Arrays.stream(points)
                .filter(point -> point < layout.ownedPoints())
                .map(point -> layout.size(point) - rank(point))
                .sum();
    }

    /** Projects an owned vector in place, and returns it. Any entries that follow its own, such as a border's, stay. */
    public double[] apply(double[] owned) {
        return apply(owned, layout.ownedPoints());
    }

    /** Likewise for a local vector. */
    double[] applyWithGhosts(double[] local) {
        return apply(local, layout.points());
    }

    private double[] apply(double[] vector, int count) {
        double[] work = new double[3];
        for (int point : points) {
            if (point < count) {
                multiply(blocks[point], layout.size(point), vector, layout.offset(point), 1, work);
            }
        }
        return vector;
    }

    /** Replaces A, whose rows and columns are the points of these two, by Π A Π. */
    public static void apply(Projection rows, DistributedMatrix matrix, Projection columns) {
        Pattern pattern = matrix.pattern();
        double[] work = new double[3];
        for (int row = 0; row < pattern.rows().points() && !(rows.isIdentity() && columns.isIdentity()); row++) {
            int height = pattern.rows().size(row);
            double[] left = rows.isIdentity() ? null : rows.blocks[row];
            for (int block = pattern.start(row); block < pattern.start(row + 1); block++) {
                int column = pattern.column(block);
                double[] right = columns.isIdentity() ? null : columns.blocks[column];
                int width = pattern.columns().size(column);
                for (int j = 0; left != null && j < width; j++) {
                    multiply(left, height, matrix.values(), pattern.blockPosition(row, block) + j, width, work);
                }
                for (int i = 0; right != null && i < height; i++) {
                    multiply(right, width, matrix.values(), pattern.blockPosition(row, block) + i * width, 1, work);
                }
            }
        }
    }

    /**
     * Makes a projected square matrix invertible, by adding s (I - Π) to its diagonal blocks, and returns it. Each s is a
     * share of the free directions' diagonal, so the added equations have their units and disturb no preconditioner.
     */
    public DistributedMatrix completed(DistributedMatrix matrix) {
        for (int point : points) {
            int size = layout.size(point);
            int position = matrix.pattern().position(point, point);
            double s = Blocks.meanDiagonal(size, matrix.values(), position) * size / rank(point) * WEAK;
            if (s == 0 && point < layout.ownedPoints()) {
                s = largestInRow(matrix, point);
            }
            for (int at = 0; at < size * size; at++) {
                matrix.values()[position + at] += s * ((at % (size + 1) == 0 ? 1 : 0) - blocks[point][at]);
            }
        }
        return matrix;
    }

    /** Stands for the diagonal of a multiplier, which has none. */
    private double largestInRow(DistributedMatrix matrix, int row) {
        Pattern pattern = matrix.pattern();
        double largest = 0;
        for (int block = pattern.start(row); block < pattern.start(row + 1); block++) {
            int first = pattern.blockPosition(row, block);
            for (int at = 0; at < layout.size(row) * layout.size(pattern.column(block)); at++) {
                largest = Math.max(largest, Math.abs(matrix.values()[first + at]));
            }
        }
        return largest;
    }

    private int rank(int point) {
        return (int) Math.round(Blocks.meanDiagonal(layout.size(point), blocks[point], 0) * layout.size(point));
    }

    /** Multiplies some equally spaced values by a projector. A direction that it removes exactly may hold anything. */
    public static void multiply(double[] block, int size, double[] values, int first, int step, double[] work) {
        for (int i = 0; i < size; i++) {
            work[i] = 0;
            for (int j = 0; j < size; j++) {
                work[i] += block[i * size + j] == 0 ? 0 : block[i * size + j] * values[first + j * step];
            }
        }
        for (int i = 0; i < size; i++) {
            values[first + i * step] = work[i];
        }
    }
}
