package org.costate.element;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Points of a reference cell with positive weights. The reference cells are those of {@code CellType}. */
public record Quadrature(double[][] points, double[] weights) {
    public int size() {
        return weights.length;
    }

    /** Exact for polynomials of this degree in each coordinate. */
    public static Quadrature cube(int dimension, int degree) {
        Quadrature rule = new Quadrature(new double[1][0], new double[] {1});
        for (int axis = 0; axis < dimension; axis++) {
            rule = rule.extruded(gauss(degree), false);
        }
        return rule;
    }

    /**
     * Exact for polynomials of this total degree. Up to degree 5 the rules are the symmetric ones of Strang and Fix
     * (1973), Radon (1948) and Walkington (2000); beyond it they are conical products (Stroud, 1971).
     */
    public static Quadrature simplex(int dimension, int degree) {
        if (dimension < 2) {
            return cube(dimension, degree);
        }
        if (degree > 5) {
            return simplex(dimension - 1, degree).extruded(gauss(degree + dimension - 1), true);
        }
        return dimension == 2 ? triangle(degree) : tetrahedron(degree);
    }

    /** Exact for polynomials of this total degree in the first two coordinates, and of this degree in the third. */
    public static Quadrature prism(int degree) {
        return simplex(2, degree).extruded(gauss(degree), false);
    }

    private static Quadrature triangle(int degree) {
        Orbits orbits = new Orbits();
        if (degree <= 1) {
            orbits.centre(2, 1.0 / 2);
        } else if (degree == 2) {
            orbits.towardsVertices(2, 1.0 / 6, 1.0 / 6);
        } else if (degree <= 4) {
            orbits.towardsVertices(2, 0.4459484909159649, 0.22338158967801147 / 2);
            orbits.towardsVertices(2, 0.09157621350977074, 0.10995174365532187 / 2);
        } else {
            double root = Math.sqrt(15);
            orbits.centre(2, 9.0 / 80);
            orbits.towardsVertices(2, (6 - root) / 21, (155 - root) / 2400);
            orbits.towardsVertices(2, (6 + root) / 21, (155 + root) / 2400);
        }
        return orbits.rule();
    }

    private static Quadrature tetrahedron(int degree) {
        Orbits orbits = new Orbits();
        if (degree <= 1) {
            orbits.centre(3, 1.0 / 6);
        } else if (degree == 2) {
            orbits.towardsVertices(3, (5 - Math.sqrt(5)) / 20, 1.0 / 24);
        } else {
            orbits.towardsVertices(3, 0.3108859192633006, 0.018781320953002643);
            orbits.towardsVertices(3, 0.09273525031089122, 0.012248840519393659);
            orbits.towardsEdges(0.04550370412564965, 0.007091003462846911);
        }
        return orbits.rule();
    }

    /** Gauss-Legendre on [0, 1], by Newton's method on the Legendre polynomial. */
    private static Quadrature gauss(int degree) {
        int n = degree / 2 + 1;
        Quadrature rule = new Quadrature(new double[n][1], new double[n]);
        for (int i = 0; i < n; i++) {
            double x = Math.cos(Math.PI * (i + 0.75) / (n + 0.5));
            double slope = 1;
            for (int iteration = 0; iteration < 10; iteration++) {
                double previous = 1;
                double value = x;
                for (int k = 2; k <= n; k++) {
                    double next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
                    previous = value;
                    value = next;
                }
                slope = n * (x * value - previous) / (x * x - 1);
                x -= value / slope;
            }
            rule.points[i][0] = (1 - x) / 2;
            rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
        }
        return rule;
    }

    /** The rule on the prism or the cone over this rule's cell. */
    private Quadrature extruded(Quadrature line, boolean cone) {
        int dimension = points[0].length;
        int size = size() * line.size();
        Quadrature rule = new Quadrature(new double[size][dimension + 1], new double[size]);
        for (int q = 0; q < size; q++) {
            double height = line.points[q / size()][0];
            double width = cone ? 1 - height : 1;
            for (int axis = 0; axis < dimension; axis++) {
                rule.points[q][axis] = width * points[q % size()][axis];
            }
            rule.points[q][dimension] = height;
            rule.weights[q] = weights[q % size()] * line.weights[q / size()] * Math.pow(width, dimension);
        }
        return rule;
    }

    /** Sets of points that the symmetries of a simplex permute. */
    private static final class Orbits {
        private final List<double[]> points = new ArrayList<>();
        private final List<Double> weights = new ArrayList<>();

        void centre(int dimension, double weight) {
            add(equal(dimension, 1.0 / (dimension + 1)), weight);
        }

        void towardsVertices(int dimension, double others, double weight) {
            for (int vertex = 0; vertex <= dimension; vertex++) {
                double[] barycentric = equal(dimension, others);
                barycentric[vertex] = 1 - dimension * others;
                add(barycentric, weight);
            }
        }

        void towardsEdges(double others, double weight) {
            for (int second = 1; second < 4; second++) {
                for (int first = 0; first < second; first++) {
                    double[] barycentric = equal(3, others);
                    barycentric[first] = 0.5 - others;
                    barycentric[second] = 0.5 - others;
                    add(barycentric, weight);
                }
            }
        }

        Quadrature rule() {
            return new Quadrature(
                    points.toArray(double[][]::new),
                    weights.stream().mapToDouble(Double::doubleValue).toArray());
        }

        private static double[] equal(int dimension, double value) {
            double[] barycentric = new double[dimension + 1];
            Arrays.fill(barycentric, value);
            return barycentric;
        }

        private void add(double[] barycentric, double weight) {
            points.add(Arrays.copyOfRange(barycentric, 1, barycentric.length));
            weights.add(weight);
        }
    }
}
