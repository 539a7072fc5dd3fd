package org.costate.mesh;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** The Jacobian determinant of each cell's map from its reference cell. Not for use by several threads at once. */
public final class Jacobians {
    private static final double[] GAUSS_POINTS = {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};
    private static final double[] GAUSS_WEIGHTS = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    /** A determinant below this share of the product of its columns' lengths is zero to rounding. */
    private static final double FLAT = 1e-13;
    /** A straight angle in a cell is allowed, and with coordinates of few digits it may be slightly reflex. */
    private static final double SLIGHT = 1e-6;

    private final Cells cells;
    private final Map<CellType, Samples> samples = new EnumMap<>(CellType.class);
    private final double[] jacobian = new double[9];

    /**
     * Reference points at which determinants are taken: those of a quadrature rule, then the nodes with weight 0.
     *
     * @param gradients by point, then node, then axis
     */
    private record Samples(double[] weights, double[][] gradients) {}

    public Jacobians(Cells cells) {
        this.cells = cells;
        cells.distinctTypes().forEach(type -> samples.put(type, sample(new ShapeFunctions(type, cells.degree()))));
    }

    /** The signed volume of a cell, exact for every type and degree. */
    public double volume(int cell) {
        Samples at = samplesOf(cell);
        double volume = 0;
        for (int q = 0; q < at.weights.length && at.weights[q] > 0; q++) {
            volume += at.weights[q] * determinant(cell, at.gradients[q]);
        }
        return volume;
    }

    /** Whether a cell is a mirror image of its reference cell. Throws {@link BadCellException} if it is flat or folded. */
    boolean isMirrored(int cell) {
        Samples at = samplesOf(cell);
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        double scale = 0;
        for (double[] gradients : at.gradients) {
            double determinant = determinant(cell, gradients);
            least = Math.min(least, determinant);
            most = Math.max(most, determinant);
            scale = Math.max(scale, columnLength(0) * columnLength(1) * columnLength(2));
        }
        if (!(Math.max(most, -least) > FLAT * scale)) {
            throw new BadCellException(cell, "is flat: it has no " + measure());
        }
        if (Math.min(most, -least) > SLIGHT * Math.max(most, -least)) {
            throw new BadCellException(
                    cell, "is tangled: its Jacobian changes sign, so it is not convex or is curved too strongly");
        }
        return -least > most;
    }

    private String measure() {
        return cells.dimension() == 1 ? "length" : cells.dimension() == 2 ? "area" : "volume";
    }

    private Samples samplesOf(int cell) {
        return Objects.requireNonNull(samples.get(cells.type(cell)));
    }

    private double columnLength(int column) {
        double[] j = jacobian;
        return Math.sqrt(j[column] * j[column] + j[3 + column] * j[3 + column] + j[6 + column] * j[6 + column]);
    }

    /** Leaves the Jacobian, padded with the identity, in {@link #jacobian}. */
    private double determinant(int cell, double[] gradients) {
        int dimension = cells.dimension();
        double[] j = jacobian;
        for (int i = 0; i < j.length; i++) {
            j[i] = i % 4 == 0 && i / 4 >= dimension ? 1 : 0;
        }
        int origin = cells.node(cell, 0);
        for (int k = 1; k * dimension < gradients.length; k++) {
            int node = cells.node(cell, k);
            for (int row = 0; row < dimension; row++) {
                double x = cells.coordinate(node, row) - cells.coordinate(origin, row);
                for (int column = 0; column < dimension; column++) {
                    j[3 * row + column] += x * gradients[k * dimension + column];
                }
            }
        }
        return j[0] * (j[4] * j[8] - j[5] * j[7])
                - j[1] * (j[3] * j[8] - j[5] * j[6])
                + j[2] * (j[3] * j[7] - j[4] * j[6]);
    }

    /** The three-point Gauss rule along each axis, collapsed onto a simplex as by Duffy (1982). */
    private static Samples sample(ShapeFunctions shapes) {
        CellType type = shapes.type();
        int dimension = type.dimension();
        double[] point = new double[dimension];
        if (type.isSimplex() && shapes.degree() == 1) {
            double volume = dimension == 3 ? 1.0 / 6 : 1.0 / dimension;
            return new Samples(new double[] {volume}, new double[][] {gradients(shapes, point)});
        }
        int gaussCount = (int) Math.pow(3, dimension);
        double[] weights = new double[gaussCount + type.nodeCount(2)];
        double[][] gradients = new double[weights.length][];
        for (int q = 0; q < gaussCount; q++) {
            double room = 1;
            weights[q] = 1;
            for (int axis = 0, digits = q; axis < dimension; axis++, digits /= 3) {
                point[axis] = room * GAUSS_POINTS[digits % 3];
                weights[q] *= room * GAUSS_WEIGHTS[digits % 3];
                room = axis + 1 < type.simplexAxes() ? room - point[axis] : 1;
            }
            gradients[q] = gradients(shapes, point);
        }
        for (int node = 0; node < type.nodeCount(2); node++) {
            for (int axis = 0; axis < dimension; axis++) {
                point[axis] = type.coordinate(node, axis);
            }
            gradients[gaussCount + node] = gradients(shapes, point);
        }
        return new Samples(weights, gradients);
    }

    private static double[] gradients(ShapeFunctions shapes, double[] point) {
        double[] gradients = new double[shapes.count() * point.length];
        for (int i = 0; i < gradients.length; i++) {
            gradients[i] = shapes.derivative(i / point.length, point, i % point.length);
        }
        return gradients;
    }
}
