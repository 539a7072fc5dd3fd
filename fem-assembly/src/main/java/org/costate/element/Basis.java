package org.costate.element;

import org.costate.mesh.CellType;
import org.costate.mesh.ShapeFunctions;

/**
 * The Lagrange functions of one degree at some points of a reference cell. Degree 0 is the one constant function.
 *
 * @param values by point, then function
 * @param gradients by point and reference axis (the axis runs fastest), then function
 * @param jets likewise, with the gradient and then the matrix of second derivatives for each point
 */
public record Basis(double[][] values, double[][] gradients, double[][] jets) {
    public static Basis at(CellType type, int degree, double[]... points) {
        int dimension = type.dimension();
        int count = count(type, degree);
        Basis basis = new Basis(
                new double[points.length][count],
                new double[points.length * dimension][count],
                new double[points.length * dimension * (dimension + 1)][count]);
        ShapeFunctions functions = new ShapeFunctions(type, degree);
        for (int q = 0; q < points.length; q++) {
            for (int k = 0; k < count; k++) {
                basis.values[q][k] = degree == 0 ? 1 : functions.value(k, points[q]);
                for (int axis = 0; axis < dimension && degree > 0; axis++) {
                    basis.gradients[q * dimension + axis][k] = functions.derivative(k, points[q], axis);
                    int first = q * dimension * (dimension + 1);
                    basis.jets[first + axis][k] = basis.gradients[q * dimension + axis][k];
                    for (int other = 0; other < dimension; other++) {
                        basis.jets[first + (axis + 1) * dimension + other][k] =
                                second(functions, k, points[q], axis, other);
                    }
                }
            }
        }
        return basis;
    }

    public static int count(CellType type, int degree) {
        return degree == 0 ? 1 : type.nodeCount(degree);
    }

    /** The reference coordinates of a node. */
    public static double[] node(CellType type, int node) {
        double[] point = new double[type.dimension()];
        for (int axis = 0; axis < point.length; axis++) {
            point[axis] = type.coordinate(node, axis);
        }
        return point;
    }

    public int count() {
        return values[0].length;
    }

    /** What a derivative of order 0, 1 or 2 in real space is made of. */
    public double[][] table(int order) {
        return order == 0 ? values : order == 1 ? gradients : jets;
    }

    /** A central difference, which is exact because a first derivative is at most quadratic along an axis. */
    private static double second(ShapeFunctions functions, int k, double[] point, int axis, int other) {
        double[] moved = point.clone();
        moved[other] = point[other] + 0.5;
        double ahead = functions.derivative(k, moved, axis);
        moved[other] = point[other] - 0.5;
        return ahead - functions.derivative(k, moved, axis);
    }
}
