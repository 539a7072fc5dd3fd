package org.costate.sparse;

/** Arithmetic on blocks of at most 3 × 3 entries, which lie row by row inside larger arrays. */
public final class Blocks {
    private Blocks() {}

    /** C += factor · A B, where A is height × depth and B is depth × width. */
    public static void addProduct(
            int height, int depth, int width, double factor, double[] a, int i, double[] b, int j, double[] c, int k) {
        for (int row = 0; row < height; row++) {
            for (int middle = 0; middle < depth; middle++) {
                double left = factor * a[i + row * depth + middle];
                for (int column = 0; column < width; column++) {
                    c[k + row * width + column] += left * b[j + middle * width + column];
                }
            }
        }
    }
}
