package org.costate.shape;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Rounding;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Layout;
import org.costate.optimise.shape.ShapeSpace;
import org.costate.space.Projection;

/** The mesh in one shape as an elastic body, which normal forces on the moving boundaries deform. */
final class ElasticExtension implements ShapeSpace.Extension {
    /** A share of the diagonal that holds a mesh which could otherwise slide along its walls as a whole. */
    private static final double GROUNDING = 1e-10;

    private final FreeNodes nodes;
    private final int dimension;
    private final Projection sliding;
    private final Projection tangential;

    /** The owned unit normals within the sliding planes, and zero off the moving boundaries. */
    private final double[] normals;

    private final DistributedMatrix energy;
    private final LinearOperator inverse;
    private final LinearOperator tangentialInverse;

    /**
     * Collective.
     *
     * @param stiffness the matrix of the strain energy, with no direction removed
     * @param areaNormals the owned sums of the moving facets' normals
     * @param inverses makes the inverse of a positive definite matrix on the stiffness's pattern
     */
    ElasticExtension(
            FreeNodes nodes,
            NodeFreedom freedom,
            DistributedMatrix stiffness,
            double[] areaNormals,
            Function<DistributedMatrix, LinearOperator> inverses) {
        this.nodes = nodes;
        Layout layout = nodes.numbering().layout();
        dimension = layout.width();
        sliding = nodes.projection(freedom.projectors());
        normals = sliding.apply(areaNormals.clone());
        int count = 0;
        for (int first = 0; first < normals.length; first += dimension) {
            double length = Math.sqrt(dot(normals, normals, first));
            boolean free = length > Rounding.RESOLUTION * Math.sqrt(dot(areaNormals, areaNormals, first));
            count += free ? 1 : 0;
            for (int c = 0; c < dimension; c++) {
                normals[first + c] = free ? normals[first + c] / length : 0;
            }
        }
        double[] local = layout.local(normals);
        Map<Integer, double[]> within = new TreeMap<>(freedom.projectors());
        freedom.free().stream().forEach(node -> {
            int first = layout.offset(nodes.point(node));
            if (dot(local, local, first) > 0) {
                double[] outer = within.get(node);
                double[] projector = new double[dimension * dimension];
                Arrays.setAll(
                        projector,
                        at -> (outer == null ? identity(at) : outer[at])
                                - local[first + at / dimension] * local[first + at % dimension]);
                within.put(node, projector);
            }
        });
        tangential = nodes.projection(within);
        // Springs along the normals give a translation the energy of a smooth deformation, and keep it among the steps.
        double springs = dimension == 1 ? 1 : Math.pow(Math.max(1, layout.comm().sum(count)), -1.0 / (dimension - 1));
        double[] diagonal = stiffness.diagonal();
        energy = restricted(stiffness, diagonal, sliding, springs);
        inverse = inverses.apply(energy);
        tangentialInverse = inverses.apply(restricted(stiffness, diagonal, tangential, 0));
    }

    @Override
    public double[] forces(double[] gradient) {
        double[] own = nodes.from(gradient);
        double[] rest = Vectors.plus(own, -1, energy.times(solveTangential(own)));
        return nodes.toControls(normalPart(rest));
    }

    @Override
    public double[] stiffness(double[] displacement) {
        return nodes.toControls(energy.times(nodes.from(displacement)));
    }

    @Override
    public double[] displacement(double[] forces) {
        return nodes.toControls(sliding.apply(inverse.times(nodes.from(forces))));
    }

    @Override
    public double[] tangential(double[] gradient) {
        return nodes.toControls(solveTangential(nodes.from(gradient)));
    }

    private double[] solveTangential(double[] own) {
        return tangential.apply(tangentialInverse.times(tangential.apply(own.clone())));
    }

    private double[] normalPart(double[] own) {
        double[] part = new double[own.length];
        Arrays.setAll(part, i -> normals[i] * dot(normals, own, i - i % dimension));
        return part;
    }

    /** Π K Π + s (I - Π) + springs · s n nᵀ, where s is each node's own stiffness. */
    private DistributedMatrix restricted(
            DistributedMatrix stiffness, double[] diagonal, Projection projection, double springs) {
        DistributedMatrix matrix = new DistributedMatrix(stiffness.pattern());
        matrix.add(1, stiffness);
        Projection.apply(projection, matrix, projection);
        double[][] columns = new double[dimension][];
        for (int c = 0; c < dimension; c++) {
            int axis = c;
            columns[c] = projection.apply(IntStream.range(0, normals.length)
                    .mapToDouble(i -> i % dimension == axis ? 1 : 0)
                    .toArray());
        }
        for (int first = 0; first < normals.length; first += dimension) {
            double s = Arrays.stream(diagonal, first, first + dimension).sum() / dimension;
            int position = matrix.pattern().position(first / dimension, first / dimension);
            for (int at = 0; at < dimension * dimension; at++) {
                int row = first + at / dimension;
                matrix.values()[position + at] += s
                        * ((1 + GROUNDING) * identity(at)
                                - columns[at % dimension][row]
                                + springs * normals[row] * normals[first + at % dimension]);
            }
        }
        return matrix;
    }

    private double identity(int at) {
        return at % (dimension + 1) == 0 ? 1 : 0;
    }

    private double dot(double[] a, double[] b, int first) {
        double sum = 0;
        for (int i = first; i < first + dimension; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
