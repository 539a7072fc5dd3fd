package org.costate.assembly;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.costate.form.Field;
import org.costate.mesh.ShapeFunctions;
import org.costate.model.Model;
import org.costate.part.Part;
import org.costate.space.Numbering;
import org.costate.space.Space;
import org.costate.sparse.DistributedMatrix;
import org.costate.sparse.Layout;
import org.costate.sparse.Pattern;

/** The rows of one table of observations that lie on this rank, as the linear map B from nodal values to predictions. */
public final class Sensors {
    private final Space space;
    private final Model.Observations table;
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
        rows = locations.indices();
        width = field.components();
        stride = part.cells().distinctTypes().stream()
                .mapToInt(type -> type.nodeCount(field.degree()))
                .max()
                .orElse(1);
        nodes = new int[rows.length * stride];
        weights = new double[nodes.length];
        for (int i = 0; i < rows.length; i++) {
            int cell = locations.cells()[i];
            ShapeFunctions functions = new ShapeFunctions(part.type(cell), field.degree());
            double[] reference = locations.reference(i);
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

    /** Collective: weight · BᵀB between two numberings, which is the Hessian of the misfit. */
    public DistributedMatrix hessian(Numbering left, Numbering right) {
        int[] owners = new int[rows.length];
        Arrays.fill(owners, space.exchange().rank());
        Layout sensors = Layout.of(
                space.exchange(),
                space.part().dimension(),
                LongStream.range(0, rows.length).toArray(),
                owners,
                new boolean[rows.length]);
        return matrix(sensors, left, table.weight()).transposed().product(matrix(sensors, right, 1));
    }

    private DistributedMatrix matrix(Layout sensors, Numbering numbering, double factor) {
        int[] points = Arrays.stream(nodes)
                .map(node -> numbering.point(table.state(), node))
                .toArray();
        Pattern pattern = Pattern.of(sensors, numbering.layout(), (sensor, out) -> {
            for (int at = sensor * stride; at < (sensor + 1) * stride; at++) {
                if (points[at] >= 0) {
                    out.accept(points[at]);
                }
            }
        });
        DistributedMatrix matrix = new DistributedMatrix(pattern);
        for (int at = 0; at < points.length; at++) {
            if (points[at] >= 0) {
                matrix.values()[pattern.position(at / stride, points[at]) + table.component()] += factor * weights[at];
            }
        }
        return matrix;
    }
}
