package org.costate.space;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.comm.Communicator;
import org.costate.data.Interpolant;
import org.costate.data.MeshFunction;
import org.costate.element.CellMap;
import org.costate.element.Locator;
import org.costate.element.ReferenceCell;
import org.costate.element.Rule;
import org.costate.form.Source;
import org.costate.mesh.CellType;
import org.costate.mesh.ListedField;
import org.costate.part.Part;

/**
 * A finite element function on one rank's part of another mesh, which is partitioned in its own way.
 *
 * @param nodal {@code width} values for each node
 */
public record ForeignField(DofMap dofs, int width, double[] nodal) {
    /** A discontinuous field is read from the cell that holds a point this share of the way towards its own centre. */
    private static final double INWARDS = 1e-6;

    /** Collective: its nodal array on another mesh. All ranks refuse a node that it does not reach. */
    double[] sampledOn(LocalMesh mesh, DofMap target, Source name) {
        Communicator comm = mesh.comm();
        double[] values = new double[target.size() * width];
        double[][] boxes = comm.allGather(box());
        int[] missing = target.nodes(mesh.reach()).stream().toArray();
        for (double reach : new double[] {Locator.REACH, Locator.OVERHANG}) {
            if (comm.any(missing.length > 0)) {
                missing = sample(target, missing, boxes, reach, comm, values);
            }
        }
        for (double[] point : comm.allGather(missing.length == 0 ? new double[0] : target.position(missing[0]))) {
            if (point.length > 0) {
                throw name.error("the given field \"" + name.text() + "\" has no value at " + Arrays.toString(point)
                        + ", which is outside the mesh of its run");
            }
        }
        return values;
    }

    /** Collective: all of a continuous function, on every rank, for a mesh that may move anywhere. */
    Interpolant whole(Communicator comm) {
        Part part = dofs.part();
        int degree = part.curved() ? 2 : dofs.element().degree();
        int dimension = part.dimension();
        double[] points = new double[3 * part.nodeCount()];
        Arrays.setAll(points, at -> at % 3 < dimension ? part.coordinate(at / 3, at % 3) : 0);
        double[] values = new double[part.nodeCount() * width];
        LongStream.Builder cells = LongStream.builder();
        for (int cell = 0; cell < part.ownedCellCount(); cell++) {
            CellType type = part.type(cell);
            cells.add(type.ordinal());
            for (int k = 0; k < type.nodeCount(degree); k++) {
                int node = part.node(cell, k);
                cells.add(node);
                Arrays.fill(values, node * width, (node + 1) * width, 0);
                addValues(cell, ReferenceCell.node(type, k), values, node * width);
            }
        }
        double[][] allPoints = comm.allGather(points);
        double[][] allValues = comm.allGather(values);
        long[][] allCells = comm.allGather(cells.build().toArray());
        ListedField field = new ListedField(false, width);
        for (int rank = 0; rank < comm.size(); rank++) {
            int first = field.addPoints(allPoints[rank], allValues[rank]);
            long[] listed = allCells[rank];
            for (int at = 0; at < listed.length; ) {
                CellType type = CellType.values()[(int) listed[at++]];
                int[] nodes = Arrays.stream(listed, at, at + type.nodeCount(degree))
                        .mapToInt(node -> first + (int) node)
                        .toArray();
                field.addElement(type, nodes, values, 0);
                at += nodes.length;
            }
        }
        return new MeshFunction(field.cellValues(), part.curved() ? 2 : 1);
    }

    /** Asks every rank whose box holds a node, and takes the answer from the nearest cell. Returns the nodes left. */
    private int[] sample(
            DofMap target, int[] nodes, double[][] boxes, double reach, Communicator comm, double[] values) {
        Part part = dofs.part();
        int[][] asked = new int[comm.size()][];
        long[][] questions = new long[comm.size()][];
        for (int rank = 0; rank < asked.length; rank++) {
            double[] box = boxes[rank];
            asked[rank] = Arrays.stream(nodes)
                    .filter(node -> holds(box, target, node))
                    .toArray();
            questions[rank] = Arrays.stream(asked[rank])
                    .boxed()
                    .flatMapToDouble(node -> question(target, node))
                    .mapToLong(Double::doubleToRawLongBits)
                    .toArray();
        }
        Locator locator = new Locator(
                part.cells(),
                IntStream.range(0, part.ownedCellCount()).toArray(),
                part.curved() ? 2 : 1,
                part.cellIds(),
                reach);
        long[][] answers = comm.allToAll(Arrays.stream(comm.allToAll(questions))
                .map(points -> answer(locator, points))
                .toArray(long[][]::new));
        double[] nearest = new double[target.size()];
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
    private long[] answer(Locator locator, long[] questions) {
        Part part = dofs.part();
        int dimension = part.dimension();
        double[] points =
                Arrays.stream(questions).mapToDouble(Double::longBitsToDouble).toArray();
        double[] answers = new double[points.length / (2 * dimension) * (width + 1)];
        double[] reference = new double[dimension];
        CellMap map = new CellMap(part.cells(), part.curved() ? 2 : 1);
        for (int at = 0, i = 0; at < points.length; at += 2 * dimension, i += width + 1) {
            int cell = locator.find(Arrays.copyOfRange(points, at + dimension, at + 2 * dimension), reference);
            answers[i] = cell < 0 ? Double.POSITIVE_INFINITY : locator.excess();
            if (cell >= 0) {
                if (!dofs.element().isContinuous()) {
                    map.invert(cell, Arrays.copyOfRange(points, at, at + dimension), reference);
                }
                addValues(cell, reference, answers, i + 1);
            }
        }
        return Arrays.stream(answers).mapToLong(Double::doubleToRawLongBits).toArray();
    }

    private void addValues(int cell, double[] reference, double[] sums, int first) {
        CellType type = dofs.part().type(cell);
        for (int k = 0; k < dofs.element().count(type); k++) {
            double weight = dofs.element().value(type, k, reference);
            for (int c = 0; c < width; c++) {
                sums[first + c] += weight * nodal[dofs.node(cell, Rule.INTERIOR, k) * width + c];
            }
        }
    }

    /** The least and the largest coordinate along each axis, with room for the overhang of each owned cell. */
    private double[] box() {
        Part part = dofs.part();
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
                double margin = part.dimension() * Locator.OVERHANG * (most - least);
                box[2 * axis] = Math.min(box[2 * axis], least - margin);
                box[2 * axis + 1] = Math.max(box[2 * axis + 1], most + margin);
            }
        }
        return box;
    }

    private static boolean holds(double[] box, DofMap target, int node) {
        return IntStream.range(0, box.length / 2)
                .allMatch(axis -> target.coordinate(node, axis) >= box[2 * axis]
                        && target.coordinate(node, axis) <= box[2 * axis + 1]);
    }

    /** A node's position, and then the point by which its cell is chosen. */
    private static DoubleStream question(DofMap target, int node) {
        double[] position = target.position(node);
        double[] inner = position.clone();
        if (!target.isShared(node)) {
            Part part = target.part();
            int cell = target.cellOf(node);
            int vertices = part.type(cell).vertexCount();
            for (int k = 0; k < vertices; k++) {
                for (int axis = 0; axis < inner.length; axis++) {
                    inner[axis] += INWARDS / vertices * (part.coordinate(part.node(cell, k), axis) - position[axis]);
                }
            }
        }
        return DoubleStream.concat(Arrays.stream(position), Arrays.stream(inner));
    }
}
