package org.costate.linalg.direct;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.costate.linalg.sparse.Simd;

/**
 * The products in SIMD instructions. A matrix product copies a block of its left factor into strips that stay in the
 * second-level cache, and keeps a tile of three vectors by four columns of the result in registers (Goto and van de Geijn
 * 2008). No vector crosses a call, since it would be allocated wherever the compiler does not inline.
 */
public final class VectorFrontKernels extends FrontKernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    /**
     * Once a JVM has run vectors of two lengths, HotSpot 17 may lose the class of one that is stored, and then allocates it.
     * A cast to this class costs nothing and prevents that.
     */
    private static final Class<? extends DoubleVector> EXACT =
            DoubleVector.zero(SPECIES).getClass();

    private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;
    private static final Class<? extends DoubleVector> EXACT_FOUR =
            DoubleVector.zero(FOUR).getClass();

    private static final int WIDTH = SPECIES.length();
    private static final int HEIGHT = 3 * WIDTH;
    /** A block of these rows and this depth takes 384 kB. */
    private static final int BLOCK_ROWS = 192;

    private static final int BLOCK_DEPTH = 256;

    private final double[] lanes = new double[16];
    private double[] packed = {};

    public VectorFrontKernels() {
        if (WIDTH != 4 && WIDTH != 8) {
            throw new UnsupportedOperationException("the processor's vectors do not hold four or eight numbers");
        }
    }

    @Override
    void subtractProduct(double[] matrix, int stride, int rows, int columns, int depth, int a, int b, int c) {
        int tiled = columns & -4;
        for (int k = 0; tiled > 0 && k < depth; k += BLOCK_DEPTH) {
            int blockDepth = Math.min(BLOCK_DEPTH, depth - k);
            for (int i = 0; i < rows; i += BLOCK_ROWS) {
                int blockRows = Math.min(BLOCK_ROWS, rows - i);
                pack(matrix, stride, blockRows, blockDepth, a + k * stride + i);
                multiplyPacked(matrix, stride, blockRows, tiled, blockDepth, b + k, c + i);
            }
        }
        for (int k = 0; tiled < columns && k < depth; k += k + 4 <= depth ? 4 : 1) {
            for (int j = tiled; j < columns; j++) {
                if (k + 4 <= depth) {
                    subtractFour(matrix, a + k * stride, stride, rows, matrix, b + j * stride + k, c + j * stride);
                } else {
                    subtractMultiple(matrix, a + k * stride, rows, matrix[b + j * stride + k], matrix, c + j * stride);
                }
            }
        }
    }

    /** Strips of three vectors and then of one. The last is filled with zeros, so a tile changes nothing below it. */
    private void pack(double[] matrix, int stride, int rows, int depth, int a) {
        if (packed.length < (rows + WIDTH) * depth) {
            packed = new double[Math.min(2 * (rows + WIDTH) * depth, (BLOCK_ROWS + WIDTH) * BLOCK_DEPTH)];
        }
        int i = 0;
        for (; i + HEIGHT <= rows; i += HEIGHT) {
            for (int part = 0; part < HEIGHT; part += WIDTH) {
                copyVectors(matrix, a + i + part, stride, depth, packed, i * depth + part, HEIGHT);
            }
        }
        for (; i < rows; i += WIDTH) {
            copyVectors(matrix, a + i, stride, depth, packed, i * depth, WIDTH);
            for (int beyond = rows - i; beyond < WIDTH; beyond++) {
                for (int k = 0; k < depth; k++) {
                    packed[i * depth + k * WIDTH + beyond] = 0;
                }
            }
        }
    }

    private static void copyVectors(
            double[] source, int from, int stride, int count, double[] target, int to, int step) {
        for (int k = 0; k < count; k++) {
            EXACT.cast(DoubleVector.fromArray(SPECIES, source, from + k * stride))
                    .intoArray(target, to + k * step);
        }
    }

    private void multiplyPacked(double[] matrix, int stride, int rows, int columns, int depth, int b, int c) {
        for (int j = 0; j < columns; j += 4) {
            int i = 0;
            for (; i + HEIGHT <= rows; i += HEIGHT) {
                tallTile(packed, i * depth, depth, matrix, stride, b + j * stride, c + j * stride + i);
            }
            for (; i < rows; i += WIDTH) {
                shortTile(packed, i * depth, depth, matrix, stride, b + j * stride, c + j * stride + i);
            }
        }
    }

    private static void tallTile(double[] packed, int a, int depth, double[] matrix, int stride, int b, int c) {
        DoubleVector c00 = DoubleVector.zero(SPECIES);
        DoubleVector c10 = c00;
        DoubleVector c20 = c00;
        DoubleVector c01 = c00;
        DoubleVector c11 = c00;
        DoubleVector c21 = c00;
        DoubleVector c02 = c00;
        DoubleVector c12 = c00;
        DoubleVector c22 = c00;
        DoubleVector c03 = c00;
        DoubleVector c13 = c00;
        DoubleVector c23 = c00;
        int b1 = b + stride;
        int b2 = b1 + stride;
        int b3 = b2 + stride;
        for (int k = 0; k < depth; k++) {
            int at = Simd.small(a + k * HEIGHT);
            DoubleVector a0 = DoubleVector.fromArray(SPECIES, packed, at);
            DoubleVector a1 = DoubleVector.fromArray(SPECIES, packed, at + WIDTH);
            DoubleVector a2 = DoubleVector.fromArray(SPECIES, packed, at + 2 * WIDTH);
            DoubleVector x = DoubleVector.broadcast(SPECIES, matrix[b + k]);
            c00 = a0.fma(x, c00);
            c10 = a1.fma(x, c10);
            c20 = a2.fma(x, c20);
            x = DoubleVector.broadcast(SPECIES, matrix[b1 + k]);
            c01 = a0.fma(x, c01);
            c11 = a1.fma(x, c11);
            c21 = a2.fma(x, c21);
            x = DoubleVector.broadcast(SPECIES, matrix[b2 + k]);
            c02 = a0.fma(x, c02);
            c12 = a1.fma(x, c12);
            c22 = a2.fma(x, c22);
            x = DoubleVector.broadcast(SPECIES, matrix[b3 + k]);
            c03 = a0.fma(x, c03);
            c13 = a1.fma(x, c13);
            c23 = a2.fma(x, c23);
        }
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c).sub(c00)).intoArray(matrix, c);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + WIDTH).sub(c10)).intoArray(matrix, c + WIDTH);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + 2 * WIDTH).sub(c20))
                .intoArray(matrix, c + 2 * WIDTH);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + stride).sub(c01)).intoArray(matrix, c + stride);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + stride + WIDTH).sub(c11))
                .intoArray(matrix, c + stride + WIDTH);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + stride + 2 * WIDTH)
                        .sub(c21))
                .intoArray(matrix, c + stride + 2 * WIDTH);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + 2 * stride).sub(c02))
                .intoArray(matrix, c + 2 * stride);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + 2 * stride + WIDTH)
                        .sub(c12))
                .intoArray(matrix, c + 2 * stride + WIDTH);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + 2 * stride + 2 * WIDTH)
                        .sub(c22))
                .intoArray(matrix, c + 2 * stride + 2 * WIDTH);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + 3 * stride).sub(c03))
                .intoArray(matrix, c + 3 * stride);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + 3 * stride + WIDTH)
                        .sub(c13))
                .intoArray(matrix, c + 3 * stride + WIDTH);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + 3 * stride + 2 * WIDTH)
                        .sub(c23))
                .intoArray(matrix, c + 3 * stride + 2 * WIDTH);
    }

    private static void shortTile(double[] packed, int a, int depth, double[] matrix, int stride, int b, int c) {
        DoubleVector c00 = DoubleVector.zero(SPECIES);
        DoubleVector c01 = c00;
        DoubleVector c02 = c00;
        DoubleVector c03 = c00;
        int b1 = b + stride;
        int b2 = b1 + stride;
        int b3 = b2 + stride;
        for (int k = 0; k < depth; k++) {
            int at = Simd.small(a + k * WIDTH);
            DoubleVector a0 = DoubleVector.fromArray(SPECIES, packed, at);
            DoubleVector x = DoubleVector.broadcast(SPECIES, matrix[b + k]);
            c00 = a0.fma(x, c00);
            x = DoubleVector.broadcast(SPECIES, matrix[b1 + k]);
            c01 = a0.fma(x, c01);
            x = DoubleVector.broadcast(SPECIES, matrix[b2 + k]);
            c02 = a0.fma(x, c02);
            x = DoubleVector.broadcast(SPECIES, matrix[b3 + k]);
            c03 = a0.fma(x, c03);
        }
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c).sub(c00)).intoArray(matrix, c);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + stride).sub(c01)).intoArray(matrix, c + stride);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + 2 * stride).sub(c02))
                .intoArray(matrix, c + 2 * stride);
        EXACT.cast(DoubleVector.fromArray(SPECIES, matrix, c + 3 * stride).sub(c03))
                .intoArray(matrix, c + 3 * stride);
    }

    @Override
    void subtractFour(double[] matrix, int a, int stride, int rows, double[] vector, int x, int y) {
        DoubleVector x0 = DoubleVector.broadcast(SPECIES, vector[x]);
        DoubleVector x1 = DoubleVector.broadcast(SPECIES, vector[x + 1]);
        DoubleVector x2 = DoubleVector.broadcast(SPECIES, vector[x + 2]);
        DoubleVector x3 = DoubleVector.broadcast(SPECIES, vector[x + 3]);
        int whole = rows & -WIDTH;
        for (int i = 0; i < whole; i += WIDTH) {
            DoubleVector sum = DoubleVector.fromArray(SPECIES, matrix, a + i).mul(x0);
            sum = DoubleVector.fromArray(SPECIES, matrix, a + stride + i).fma(x1, sum);
            sum = DoubleVector.fromArray(SPECIES, matrix, a + 2 * stride + i).fma(x2, sum);
            sum = DoubleVector.fromArray(SPECIES, matrix, a + 3 * stride + i).fma(x3, sum);
            EXACT.cast(DoubleVector.fromArray(SPECIES, vector, y + i).sub(sum)).intoArray(vector, y + i);
        }
        super.subtractFour(matrix, a + whole, stride, rows - whole, vector, x, y + whole);
    }

    @Override
    void forward(double[] a, int start, int pivots, int order, double[] x) {
        int at = start;
        for (int k = 0; k < pivots; k += 4) {
            forwardInTriangle(a, at, x, k);
            at += 6;
            DoubleVector x0 = DoubleVector.broadcast(FOUR, x[k]);
            DoubleVector x1 = DoubleVector.broadcast(FOUR, x[k + 1]);
            DoubleVector x2 = DoubleVector.broadcast(FOUR, x[k + 2]);
            DoubleVector x3 = DoubleVector.broadcast(FOUR, x[k + 3]);
            for (int i = k + 4; i != order; i += 4, at += 16) {
                DoubleVector sum = DoubleVector.fromArray(FOUR, a, at).mul(x0);
                sum = DoubleVector.fromArray(FOUR, a, at + 4).fma(x1, sum);
                sum = DoubleVector.fromArray(FOUR, a, at + 8).fma(x2, sum);
                sum = DoubleVector.fromArray(FOUR, a, at + 12).fma(x3, sum);
                EXACT_FOUR.cast(DoubleVector.fromArray(FOUR, x, i).sub(sum)).intoArray(x, i);
            }
        }
    }

    @Override
    void backward(double[] a, int end, int pivots, int order, double[] x) {
        int at = end;
        for (int k = (pivots - 1) & -4; k >= 0; k -= 4) {
            DoubleVector s0 = DoubleVector.zero(FOUR);
            DoubleVector s1 = s0;
            DoubleVector s2 = s0;
            DoubleVector s3 = s0;
            for (int i = order - 4; i != k; i -= 4) {
                at -= 16;
                DoubleVector known = DoubleVector.fromArray(FOUR, x, i);
                s0 = DoubleVector.fromArray(FOUR, a, at).fma(known, s0);
                s1 = DoubleVector.fromArray(FOUR, a, at + 4).fma(known, s1);
                s2 = DoubleVector.fromArray(FOUR, a, at + 8).fma(known, s2);
                s3 = DoubleVector.fromArray(FOUR, a, at + 12).fma(known, s3);
            }
            EXACT_FOUR.cast(s0).intoArray(lanes, 0);
            EXACT_FOUR.cast(s1).intoArray(lanes, 4);
            EXACT_FOUR.cast(s2).intoArray(lanes, 8);
            EXACT_FOUR.cast(s3).intoArray(lanes, 12);
            at -= 6;
            backwardInTriangle(a, at, x, k, sumOfLanes(0), sumOfLanes(4), sumOfLanes(8), sumOfLanes(12));
        }
    }

    /** The Vector API's own sum leaves its order open, so its bits could change when the method is compiled. */
    private double sumOfLanes(int at) {
        return (lanes[at] + lanes[at + 1]) + (lanes[at + 2] + lanes[at + 3]);
    }

    @Override
    void subtractMultiple(double[] matrix, int a, int rows, double factor, double[] vector, int y) {
        int whole = rows & -WIDTH;
        for (int i = 0; i < whole; i += WIDTH) {
            DoubleVector product =
                    DoubleVector.fromArray(SPECIES, matrix, a + i).mul(factor);
            EXACT.cast(DoubleVector.fromArray(SPECIES, vector, y + i).sub(product))
                    .intoArray(vector, y + i);
        }
        super.subtractMultiple(matrix, a + whole, rows - whole, factor, vector, y + whole);
    }
}
