package org.costate.space;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.element.Locator;
import org.costate.form.Source;
import org.costate.mesh.ShapeFunctions;
import org.costate.part.Part;

/**
 * A Lagrange function on one rank's part of another mesh, which is partitioned in its own way.
 *
 * @param nodal {@code width} values for each node of the part
 */
public record ForeignField(Part part, int degree, int width, double[] nodal) {
    /** Two meshes of one curved domain overlap each other a little. So far, in cells, the function is extrapolated. */
    private static final double OVERHANG = 0.5;

    /** Collective: its values at the nodes of a part's owned cells. All ranks refuse a node that it does not reach. */
    public double[] sampledOn(Part target, Communicator comm, Source name) {
        int count = 0;
        for (int cell = 0; cell < target.ownedCellCount(); cell++) {
            for (int k = target.type(cell).nodeCount(target.cells().degree()) - 1; k >= 0; k--) {
                count = Math.max(count, target.node(cell, k) + 1);
            }
        }
        double[] values = new double[target.nodeCount() * width];
        double[][] boxes = comm.allGather(box());
        int[] missing = IntStream.range(0, count).toArray();
        for (double reach : new double[] {Locator.REACH, OVERHANG}) {
            if (comm.any(missing.length > 0)) {
                missing = sample(target, missing, boxes, reach, comm, values);
            }
        }
        for (double[] point : comm.allGather(missing.length == 0 ? new double[0] : position(target, missing[0]))) {
            if (point.length > 0) {
                throw name.error("the given field \"" + name.text() + "\" has no value at " + Arrays.toString(point)
                        + ", which is outside the mesh of its run");
            }
        }
        return values;
    }

    /** Asks every rank whose box holds a node, and takes the answer from the nearest cell. Returns the nodes left. */
    private int[] sample(Part target, int[] nodes, double[][] boxes, double reach, Communicator comm, double[] values) {
        int[][] asked = new int[comm.size()][];
        long[][] questions = new long[comm.size()][];
        for (int rank = 0; rank < asked.length; rank++) {
            double[] box = boxes[rank];
            asked[rank] = Arrays.stream(nodes)
                    .filter(node -> holds(box, target, node))
                    .toArray();
            questions[rank] = Arrays.stream(asked[rank])
                    .boxed()
                    .flatMapToDouble(node -> Arrays.stream(position(target, node)))
                    .mapToLong(Double::doubleToRawLongBits)
                    .toArray();
        }
        Locator locator =
                new Locator(part.cells(), part.ownedCellCount(), part.curved() ? 2 : 1, part.cellIds(), reach);
        long[][] answers = comm.allToAll(Arrays.stream(comm.allToAll(questions))
                .map(points -> answer(locator, points))
                .toArray(long[][]::new));
        double[] nearest = new double[target.nodeCount()];
        Arrays.fill(nearest, Double.POSITIVE_INFINITY);
        for (int rank = 0; rank < asked.length; rank++) {
            for (int i = 0; i < asked[rank].length; i++) {
                int node = asked[rank][i];
                double excess = Double.longBitsToDouble(answers[rank][i * (width + 1)]);
                for (int c = 0; c < width && excess < nearest[node]; c++) {
                    values[node * width + c] = Double.longBitsToDouble(answers[rank][i * (width + 1) + 1 + c]);
                }
                nearest[node] = Math.min(nearest[node], excess);
            }
        }
        return Arrays.stream(nodes)
                .filter(node -> nearest[node] == Double.POSITIVE_INFINITY)
                .toArray();
    }

    /** For each point, how far it lies outside its cell, and then its values. */
    private long[] answer(Locator locator, long[] points) {
        int dimension = part.dimension();
        double[] answers = new double[points.length / dimension * (width + 1)];
        double[] position = new double[dimension];
        double[] reference = new double[dimension];
        for (int i = 0; i < points.length / dimension; i++) {
            for (int axis = 0; axis < dimension; axis++) {
                position[axis] = Double.longBitsToDouble(points[i * dimension + axis]);
            }
            int cell = locator.find(position, reference);
            answers[i * (width + 1)] = cell < 0 ? Double.POSITIVE_INFINITY : locator.excess();
            if (cell >= 0) {
                addValues(cell, reference, answers, i * (width + 1) + 1);
            }
        }
        return Arrays.stream(answers).mapToLong(Double::doubleToRawLongBits).toArray();
    }

    private void addValues(int cell, double[] reference, double[] sums, int first) {
        ShapeFunctions functions = new ShapeFunctions(part.type(cell), degree);
        for (int k = 0; k < functions.count(); k++) {
            double weight = functions.value(k, reference);
            for (int c = 0; c < width; c++) {
                sums[first + c] += weight * nodal[part.node(cell, k) * width + c];
            }
        }
    }

    /** The least and the largest coordinate along each axis, with room for the overhang of each owned cell. */
    private double[] box() {
        double[] box = new double[2 * part.dimension()];
        Arrays.setAll(box, i -> i % 2 == 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            for (int axis = 0; axis < part.dimension(); axis++) {
                double least = Double.POSITIVE_INFINITY;
                double most = Double.NEGATIVE_INFINITY;
                for (int k = part.type(cell).nodeCount(1) - 1; k >= 0; k--) {
                    least = Math.min(least, part.coordinate(part.node(cell, k), axis));
                    most = Math.max(most, part.coordinate(part.node(cell, k), axis));
                }
                double margin = part.dimension() * OVERHANG * (most - least);
                box[2 * axis] = Math.min(box[2 * axis], least - margin);
                box[2 * axis + 1] = Math.max(box[2 * axis + 1], most + margin);
            }
        }
        return box;
    }

    private static boolean holds(double[] box, Part target, int node) {
        return IntStream.range(0, target.dimension())
                .allMatch(axis -> target.coordinate(node, axis) >= box[2 * axis]
                        && target.coordinate(node, axis) <= box[2 * axis + 1]);
    }

    private static double[] position(Part target, int node) {
        return Arrays.copyOfRange(
                target.cells().coordinates(), node * target.dimension(), (node + 1) * target.dimension());
    }
}
