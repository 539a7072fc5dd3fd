package org.costate.element;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.costate.linalg.Vectors;
import org.costate.mesh.CellType;

/**
 * A value at each point of a small quadrature rule, in a cell or on each of its sides. It is no polynomial: away from those
 * points, a field has the mean of its values.
 *
 * @param linear whether one point is enough for a simplex, as for the gradient of a linear element
 */
public record QuadraturePoints(boolean linear, boolean onSides) implements FiniteElement {
    private static final double ROUNDING = 1e-12;
    private static final Map<List<Object>, List<Point>> POINTS = new ConcurrentHashMap<>();

    /** @param share one over the number of points in its cell or on its side */
    private record Point(double[] at, double share) {}

    @Override
    public String name() {
        return "quadrature";
    }

    @Override
    public int degree() {
        return 1;
    }

    @Override
    public boolean isContinuous() {
        return false;
    }

    @Override
    public int count(CellType type) {
        return points(type).size();
    }

    @Override
    public double[] node(CellType type, int k) {
        return points(type).get(k).at.clone();
    }

    @Override
    public int sharedAt(CellType type, int k) {
        return OWN;
    }

    @Override
    public double value(CellType type, int k, double[] point) {
        List<Point> points = points(type);
        for (int j = 0; j < points.size(); j++) {
            double[] apart = Vectors.plus(points.get(j).at, -1, point);
            if (Vectors.localDot(apart, apart) < ROUNDING * ROUNDING) {
                return j == k ? 1 : 0;
            }
        }
        return points.get(k).share;
    }

    @Override
    public double derivative(CellType type, int k, double[] point, int axis) {
        return 0;
    }

    private List<Point> points(CellType type) {
        return POINTS.computeIfAbsent(List.of(this, type), key -> {
            List<Point> points = new ArrayList<>();
            for (int side : onSides ? IntStream.range(0, type.facetCount()).toArray() : new int[] {Rule.INTERIOR}) {
                Rule rule = Rule.of(type, side, linear && type.isSimplex() ? 1 : 2);
                IntStream.range(0, rule.size()).forEach(q -> points.add(new Point(rule.point(q), 1.0 / rule.size())));
            }
            return List.copyOf(points);
        });
    }
}
