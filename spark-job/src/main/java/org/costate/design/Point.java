package org.costate.design;

import java.util.List;

/** A place in space. Two that are equal have the same bits. */
record Point(double x, double y, double z) {
    static Point mean(List<Point> points) {
        return new Point(
                points.stream().mapToDouble(Point::x).average().orElseThrow(),
                points.stream().mapToDouble(Point::y).average().orElseThrow(),
                points.stream().mapToDouble(Point::z).average().orElseThrow());
    }

    Point towards(Point other, double share) {
        return new Point(x + share * (other.x - x), y + share * (other.y - y), z + share * (other.z - z));
    }

    Point atHeight(double height) {
        return new Point(x, y, height);
    }

    /** The unit normal of the triangle from here through two more points, by the right-hand rule, or zero if it has no area. */
    Point normal(Point b, Point c) {
        double nx = (b.y - y) * (c.z - z) - (b.z - z) * (c.y - y);
        double ny = (b.z - z) * (c.x - x) - (b.x - x) * (c.z - z);
        double nz = (b.x - x) * (c.y - y) - (b.y - y) * (c.x - x);
        double length = Math.max(Double.MIN_NORMAL, Math.sqrt(nx * nx + ny * ny + nz * nz));
        return new Point(nx / length, ny / length, nz / length);
    }
}
