package org.costate.design;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A closed surface as a binary STL file, in the mesh's units. */
public final class Stl {
    private static final int HEADER_BYTES = 80;
    private static final int TRIANGLE_BYTES = 50;

    private Stl() {}

    /** The surface of a plate: the polygons of a plane body at two heights, and walls on the segments of its outline. */
    static List<List<Point>> extruded(List<List<Point>> area, List<List<Point>> outline, double thickness) {
        List<List<Point>> polygons = new ArrayList<>();
        for (List<Point> polygon : area) {
            polygons.add(
                    polygon.stream().map(point -> point.atHeight(thickness)).toList());
            List<Point> bottom = new ArrayList<>(polygon);
            Collections.reverse(bottom);
            polygons.add(bottom);
        }
        for (List<Point> segment : outline) {
            Point from = segment.get(0);
            Point to = segment.get(1);
            polygons.add(List.of(from, to, to.atHeight(thickness), from.atHeight(thickness)));
        }
        return polygons;
    }

    /**
     * The corners of triangles, three at a time. A polygon is split at its centre, since a diagonal of one that is not flat
     * might lie in a face of its cell, and be a diagonal of the neighbour's too.
     */
    static List<Point> triangles(List<List<Point>> polygons) {
        List<Point> corners = new ArrayList<>();
        for (List<Point> polygon : polygons) {
            if (polygon.size() == 3) {
                corners.addAll(polygon);
                continue;
            }
            Point centre = Point.mean(polygon);
            for (int k = 0; k < polygon.size(); k++) {
                corners.addAll(List.of(centre, polygon.get(k), polygon.get((k + 1) % polygon.size())));
            }
        }
        return corners;
    }

    static void write(List<Point> corners, OutputStream out) throws IOException {
        // A header that began with "solid" would mark the text format.
        out.write(Arrays.copyOf("Costate design".getBytes(US_ASCII), HEADER_BYTES));
        ByteBuffer buffer = ByteBuffer.allocate(TRIANGLE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        out.write(buffer.putInt(corners.size() / 3).array(), 0, Integer.BYTES);
        for (int k = 0; k < corners.size(); k += 3) {
            buffer.clear();
            put(corners.get(k).normal(corners.get(k + 1), corners.get(k + 2)), buffer);
            corners.subList(k, k + 3).forEach(corner -> put(corner, buffer));
            out.write(buffer.putShort((short) 0).array());
        }
    }

    /** The coordinates of the corners in a file that was written here. There are none if it is another kind of file, or cut short. */
    public static float[] corners(byte[] file) {
        ByteBuffer buffer = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        int first = HEADER_BYTES + Integer.BYTES;
        if (file.length < first || (long) TRIANGLE_BYTES * buffer.getInt(HEADER_BYTES) != file.length - first) {
            return new float[0];
        }
        float[] corners = new float[9 * buffer.getInt(HEADER_BYTES)];
        for (int k = 0; k < corners.length; k++) {
            corners[k] = buffer.getFloat(first + k / 9 * TRIANGLE_BYTES + (3 + k % 9) * Float.BYTES);
        }
        return corners;
    }

    private static void put(Point point, ByteBuffer buffer) {
        buffer.putFloat((float) point.x()).putFloat((float) point.y()).putFloat((float) point.z());
    }
}
