package org.costate.shape;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.costate.comm.Communicator;
import org.costate.element.ReferenceCell;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.Blocks;
import org.costate.mesh.CellType;
import org.costate.mesh.ShapeFunctions;
import org.costate.optimise.shape.ShapeSpace;
import org.costate.part.Part;

/** Compares the owned cells of a part, in some positions of its nodes, with each other and with regular cells. */
final class CellShapes {
    /** Samples lie this share of the way from the nodes to the centre, since a first mesh may have a straight angle. */
    private static final double INWARDS = 1e-4;

    private final Communicator comm;
    private final Part part;
    private final int dimension;

    /** By type: the shape functions' gradients at each sample, by node and then axis. */
    private final Map<CellType, double[][]> gradients = new EnumMap<>(CellType.class);

    private final Map<CellType, double[]> regularInverses = new EnumMap<>(CellType.class);
    private final double[] jacobian = new double[9];
    private final double[] inverse = new double[9];
    private final double[] map = new double[9];

    CellShapes(Communicator comm, Part part) {
        this.comm = comm;
        this.part = part;
        dimension = part.dimension();
        for (CellType type : part.cells().distinctTypes()) {
            gradients.put(type, sample(new ShapeFunctions(type, part.curved() ? 2 : 1)));
            Blocks.invert(dimension, regular(type), regularInverses.computeIfAbsent(type, key -> new double[9]));
        }
    }

    /** Collective: the least shape ratio of any cell beside the regular one of its type. It is negative if one is inverted. */
    double quality(double[] coordinates) {
        double least = 1;
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            for (double[] sample : samples(cell)) {
                load(cell, sample, coordinates);
                least = Math.min(least, shapeRatio(fromRegular(cell)));
            }
        }
        return comm.min(least);
    }

    /** Collective. */
    ShapeSpace.Deformation deformation(double[] from, double[] to) {
        double[] worst = {0, -1, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            for (double[] sample : samples(cell)) {
                load(cell, sample, from);
                double before = shapeRatio(fromRegular(cell));
                Blocks.invert(dimension, jacobian, inverse);
                load(cell, sample, to);
                worst[3] = Math.max(worst[3], -shapeRatio(fromRegular(cell)) / before);
                double[] f = compose(inverse);
                double square = 0;
                for (int at = 0; at < dimension * dimension; at++) {
                    square += Math.pow(f[at] - (at % (dimension + 1) == 0 ? 1 : 0), 2);
                }
                worst[0] = Math.max(worst[0], Math.sqrt(square));
                worst[1] = Math.max(worst[1], -shapeRatio(f));
                worst[2] = Math.max(worst[2], -determinant(f));
            }
        }
        comm.max(worst);
        return new ShapeSpace.Deformation(worst[0], -worst[1], -worst[2], -worst[3]);
    }

    /** The mean of A Aᵀ over its trace, row by row, where A maps the regular cell to one of the part's own. */
    double[] anisotropy(int cell) {
        double[] sum = new double[dimension * dimension];
        double trace = 0;
        for (double[] sample : samples(cell)) {
            load(cell, sample, part.cells().coordinates());
            double[] a = fromRegular(cell);
            trace += Vectors.localDot(a, a);
            for (int at = 0; at < sum.length; at++) {
                for (int k = 0; k < dimension; k++) {
                    sum[at] += a[at / dimension * dimension + k] * a[at % dimension * dimension + k];
                }
            }
        }
        return Vectors.scaled(1 / trace, sum);
    }

    private double[][] samples(int cell) {
        return Objects.requireNonNull(gradients.get(part.type(cell)));
    }

    private void load(int cell, double[] sample, double[] coordinates) {
        Arrays.fill(jacobian, 0);
        int origin = part.node(cell, 0) * dimension;
        for (int k = 1; k * dimension < sample.length; k++) {
            int node = part.node(cell, k) * dimension;
            for (int row = 0; row < dimension; row++) {
                double x = coordinates[node + row] - coordinates[origin + row];
                for (int column = 0; column < dimension; column++) {
                    jacobian[row * dimension + column] += x * sample[k * dimension + column];
                }
            }
        }
    }

    private double[] fromRegular(int cell) {
        return compose(Objects.requireNonNull(regularInverses.get(part.type(cell))));
    }

    private double[] compose(double[] right) {
        Arrays.fill(map, 0);
        Blocks.addProduct(dimension, dimension, dimension, 1, jacobian, 0, right, 0, map, 0);
        return map;
    }

    private double shapeRatio(double[] f) {
        double mean = Vectors.localDot(f, f) / dimension;
        return determinant(f) / (dimension == 2 ? mean : Math.sqrt(mean) * (dimension == 3 ? mean : 1));
    }

    private double determinant(double[] f) {
        return switch (dimension) {
            case 1 -> f[0];
            case 2 -> f[0] * f[3] - f[1] * f[2];
            default ->
                f[0] * (f[4] * f[8] - f[5] * f[7])
                        - f[1] * (f[3] * f[8] - f[5] * f[6])
                        + f[2] * (f[3] * f[7] - f[4] * f[6]);
        };
    }

    /** The Jacobian of the cell whose edges all have the length 1. */
    private static double[] regular(CellType type) {
        double height = Math.sqrt(0.75);
        return switch (type) {
            case POINT, LINE -> new double[] {1};
            case TRIANGLE -> new double[] {1, 0.5, 0, height};
            case QUADRILATERAL -> new double[] {1, 0, 0, 1};
            case TETRAHEDRON -> new double[] {1, 0.5, 0.5, 0, height, height / 3, 0, 0, Math.sqrt(2.0 / 3)};
            case HEXAHEDRON -> new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1};
            case PRISM -> new double[] {1, 0.5, 0, 0, height, 0, 0, 0, 1};
        };
    }

    private static double[][] sample(ShapeFunctions functions) {
        CellType type = functions.type();
        int dimension = type.dimension();
        double[][] samples = new double[type.isSimplex() && functions.degree() == 1 ? 1 : functions.count()][];
        for (int node = 0; node < samples.length; node++) {
            double[] point = ReferenceCell.node(type, node);
            Arrays.setAll(point, axis -> point[axis] + INWARDS * (type.centre(axis) - point[axis]));
            samples[node] = new double[functions.count() * dimension];
            Arrays.setAll(samples[node], at -> functions.derivative(at / dimension, point, at % dimension));
        }
        return samples;
    }
}
