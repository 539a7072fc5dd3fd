package org.costate.mesh;

/** The Lagrange basis of degree 1 or 2 on a reference cell, in the order of the cell's nodes. */
public record ShapeFunctions(CellType type, int degree) {
    private static final int NO_DERIVATIVE = -1;

    public int count() {
        return type.nodeCount(degree);
    }

    /** The function that is 1 at {@code node} and 0 at the others, at a reference point. */
    public double value(int node, double[] point) {
        return evaluate(node, point, NO_DERIVATIVE);
    }

    /** The derivative of {@link #value} along a reference axis. */
    public double derivative(int node, double[] point, int axis) {
        return evaluate(node, point, axis);
    }

    private double evaluate(int node, double[] point, int along) {
        int inSimplex = type.simplexAxes();
        return onSimplex(node, point, along < inSimplex ? along : NO_DERIVATIVE) * onCube(node, point, along);
    }

    /** A product over the barycentric coordinates λ of 1, of pλ, or of λ(2λ - 1), as the node has 0, 1 or 2 steps. */
    private double onSimplex(int node, double[] point, int along) {
        int axes = type.simplexAxes();
        if (axes == 0) {
            return 1;
        }
        double value = 1;
        double slope = 0;
        double rest = 1;
        double restAtNode = 1;
        for (int axis = 0; axis <= axes; axis++) {
            boolean last = axis == axes;
            double lambda = last ? rest : point[axis];
            double atNode = last ? restAtNode : type.coordinate(node, axis);
            rest -= lambda;
            restAtNode -= atNode;
            if (atNode > 0) {
                boolean twoSteps = degree * atNode == 2;
                double factor = twoSteps ? lambda * (2 * lambda - 1) : degree * lambda;
                double rate = (twoSteps ? 4 * lambda - 1 : degree) * (last ? -1 : axis == along ? 1 : 0);
                slope = slope * factor + value * rate;
                value *= factor;
            }
        }
        return along == NO_DERIVATIVE ? value : slope;
    }

    /** A product over the axes beyond those of the simplex. */
    private double onCube(int node, double[] point, int along) {
        double product = 1;
        for (int axis = type.simplexAxes(); axis < type.dimension(); axis++) {
            double atNode = type.coordinate(node, axis);
            double sign = atNode == 0 ? -1 : 1;
            double s = atNode == 0 ? 1 - point[axis] : point[axis];
            if (degree == 1) {
                product *= axis == along ? sign : s;
            } else if (atNode == 0.5) {
                product *= axis == along ? 4 - 8 * s : 4 * s * (1 - s);
            } else {
                product *= axis == along ? sign * (4 * s - 1) : s * (2 * s - 1);
            }
        }
        return product;
    }
}
