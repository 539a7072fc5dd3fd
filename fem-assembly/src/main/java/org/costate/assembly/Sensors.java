package org.costate.assembly;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.linalg.sparse.Buckets;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.mesh.ShapeFunctions;
import org.costate.model.Model;
import org.costate.part.Part;
import org.costate.space.Numbering;
import org.costate.space.Space;

/** The rows of one table of observations that lie on this rank, as the linear map B from nodal values to predictions. */
public final class Sensors {
    private final Space space;
    private final Model.Observations table;
    /** Sensors are numbered in the order of their cells. */
    private final Buckets byCell;

    private final int[] rows;
    private final int stride;
    private final int width;
    private final int[] nodes;
    private final double[] weights;

    /** Collective. */
    public Sensors(Space space, Model.Observations table) {
        this.space = space;
        this.table = table;
        Part part = space.part();
        Field field = space.fields().get(table.state());
        Locations locations = Locations.of(space, table.readings().points(), "sensor", table.readings()::place);
        byCell = Buckets.of(part.ownedCellCount(), locations.cells());
        rows = new int[locations.indices().length];
        width = field.components();
        stride = part.cells().distinctTypes().stream()
                .mapToInt(type -> type.nodeCount(field.degree()))
                .max()
                .orElse(1);
        nodes = new int[rows.length * stride];
        weights = new double[nodes.length];
        for (int i = 0; i < rows.length; i++) {
            int found = byCell.member(i);
            int cell = locations.cells()[found];
            rows[i] = locations.indices()[found];
            ShapeFunctions functions = new ShapeFunctions(part.type(cell), field.degree());
            double[] reference = locations.reference(found);
            Arrays.fill(nodes, i * stride, (i + 1) * stride, part.node(cell, 0));
            for (int k = 0; k < functions.count(); k++) {
                nodes[i * stride + k] = part.node(cell, k);
                weights[i * stride + k] = functions.value(k, reference);
            }
        }
    }

    public Model.Observations table() {
        return table;
    }

    /** The number of sensors on this rank. */
    public int count() {
        return rows.length;
    }

    /** The sensor's row among the table's readings. */
    public int row(int sensor) {
        return rows[sensor];
    }

    /** What one sensor reads from the nodal array of its state. */
    public double predict(int sensor, double[] nodal) {
        double sum = 0;
        for (int at = sensor * stride; at < (sensor + 1) * stride; at++) {
            sum += weights[at] * nodal[nodes[at] * width + table.component()];
        }
        return sum;
    }

    /** Adds a factor times the derivative of {@link #predict} to a nodal array. */
    public void addDerivative(int sensor, double factor, double[] nodal) {
        for (int at = sensor * stride; at < (sensor + 1) * stride; at++) {
            nodal[nodes[at] * width + table.component()] += factor * weights[at];
        }
    }

    /** weight · BᵀB between two numberings, which is the Hessian of the misfit. It is summed cell by cell. */
    public DistributedMatrix hessian(Numbering left, Numbering right) {
        int[] occupied = IntStream.range(0, space.part().ownedCellCount())
                .filter(cell -> byCell.start(cell) < byCell.start(cell + 1))
                .toArray();
        int[] rowPoints = points(occupied, left);
        int[] columnPoints = points(occupied, right);
        Pattern pattern = Pattern.builder(left.layout(), right.layout())
                .add(rowPoints, stride, columnPoints, stride)
                .build();
        int[] positions = pattern.positions(rowPoints, stride, columnPoints, stride);
        DistributedMatrix matrix = new DistributedMatrix(pattern);
        int offset = table.component() * (width + 1);
        for (int entry = 0; entry < positions.length; entry++) {
            if (positions[entry] >= 0) {
                int cell = occupied[entry / (stride * stride)];
                matrix.values()[positions[entry] + offset] +=
                        table.weight() * sumOfProducts(cell, entry / stride % stride, entry % stride);
            }
        }
        return matrix;
    }

    private double sumOfProducts(int cell, int i, int j) {
        double sum = 0;
        for (int sensor = byCell.start(cell); sensor < byCell.start(cell + 1); sensor++) {
            sum += weights[sensor * stride + i] * weights[sensor * stride + j];
        }
        return sum;
    }

    private int[] points(int[] cells, Numbering numbering) {
        int[] points = new int[cells.length * stride];
        Arrays.setAll(
                points,
                at -> numbering.point(table.state(), nodes[byCell.start(cells[at / stride]) * stride + at % stride]));
        return points;
    }
}
