package org.costate.report.preview;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.costate.mesh.LongIndex;

/**
 * A surface of triangles, small enough for a page. Corners in one cell of a grid become one node (Rossignac and Borrel, 1993).
 * The grid is at first finer than a picture shows, and is widened until few enough nodes are left.
 */
public final class Solid {
    /** Below 2¹⁶, so that a node's number takes two bytes. */
    static final int MOST_NODES = 40_000;

    private static final int FINEST = 2000;

    private final float[] corners;
    private final double[] low = new double[3];
    private double extent;

    /** Three coordinates for each corner, and three corners for each triangle. */
    public Solid(float[] corners) {
        this.corners = corners;
        for (int axis = 0; axis < 3; axis++) {
            int along = axis;
            DoubleSummaryStatistics range = IntStream.range(0, corners.length / 3)
                    .mapToDouble(corner -> corners[3 * corner + along])
                    .summaryStatistics();
            low[axis] = range.getMin();
            extent = Math.max(extent, range.getMax() - range.getMin());
        }
    }

    /** The bundle of its {@code points}, and of the {@code triangles} that still have three nodes. */
    public byte[] bytes() {
        int[] nodes = nodes();
        float[] points = new float[3 * (IntStream.of(nodes).max().orElse(-1) + 1)];
        int[] counts = new int[points.length / 3];
        for (int at = 0; at < corners.length; at++) {
            int node = nodes[at / 3];
            counts[node] += at % 3 == 0 ? 1 : 0;
            points[3 * node + at % 3] += (corners[at] - points[3 * node + at % 3]) / counts[node];
        }
        Bundle bundle = new Bundle();
        bundle.floats("points", points);
        bundle.unsigned(
                "triangles",
                IntStream.iterate(0, k -> k < nodes.length, k -> k + 3)
                        .filter(k ->
                                nodes[k] != nodes[k + 1] && nodes[k + 1] != nodes[k + 2] && nodes[k] != nodes[k + 2])
                        .flatMap(k -> IntStream.of(nodes[k], nodes[k + 1], nodes[k + 2]))
                        .toArray());
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            bundle.writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    /** The node of each corner. */
    int[] nodes() {
        int[] nodes = new int[corners.length / 3];
        for (double cells = FINEST; ; cells *= 0.75) {
            LongIndex index = new LongIndex();
            for (int corner = 0; corner < nodes.length; corner++) {
                long key = 0;
                for (int axis = 0; axis < 3; axis++) {
                    key = key * (FINEST + 1) + Math.round((corners[3 * corner + axis] - low[axis]) / extent * cells);
                }
                nodes[corner] = index.add(key);
            }
            if (index.size() <= MOST_NODES) {
                return nodes;
            }
        }
    }
}
