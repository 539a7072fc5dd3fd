package org.costate.functional;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.assembly.Locations;
import org.costate.element.FiniteElement;
import org.costate.element.Rule;
import org.costate.form.Field;
import org.costate.linalg.sparse.Buckets;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.mesh.Facet;
import org.costate.model.Model;
import org.costate.part.Part;
import org.costate.space.Numbering;
import org.costate.space.Space;

/** The rows of one table of observations that lie on this rank, as the linear map B from nodal values to predictions. */
public final class Sensors {

    private final Model.Observations table;
    /** Sensors are numbered in the order of their cells, and these are the first of each cell, and then their count. */
    private final int[] firsts;

    private final List<String> notes;

    private final int[] rows;
    private final int stride;
    private final int width;
    private final int[] nodes;
    private final double[] weights;

    /** Collective. */
    public Sensors(Space space, Model.Observations table) {
        this.table = table;
        Part part = space.part();
        Field field = space.fields().get(table.state());
        Locations locations = Locations.of(
                space,
                table.readings().points(),
                Locations.restricting(space, List.of(field.slot(0))),
                "sensor",
                table.readings()::place);
        notes = locations.notes();
        rows = new int[locations.indices().length];
        // A field on facets has other nodes on each side of a cell.
        int[] homes = new int[rows.length];
        Arrays.setAll(homes, k -> Facet.of(locations.cells()[k], locations.sides()[k] - Rule.INTERIOR));
        Buckets byHome = Buckets.of(Arrays.stream(homes).max().orElse(0) + 1, homes);
        firsts = IntStream.rangeClosed(0, rows.length)
                .filter(i -> i == 0 || i == rows.length || homes[byHome.member(i)] != homes[byHome.member(i - 1)])
                .toArray();
        width = field.width();
        FiniteElement element = field.element();
        stride = part.cells().distinctTypes().stream()
                .mapToInt(element::count)
                .max()
                .orElse(1);
        nodes = new int[rows.length * stride];
        weights = new double[nodes.length];
        for (int i = 0; i < rows.length; i++) {
            int found = byHome.member(i);
            int cell = locations.cells()[found];
            rows[i] = locations.indices()[found];
            double[] reference = locations.reference(found);
            Arrays.fill(nodes, i * stride, (i + 1) * stride, -1);
            for (int k = 0; k < element.count(part.type(cell)); k++) {
                nodes[i * stride + k] = space.dofs(field).node(cell, locations.sides()[found], k);
                weights[i * stride + k] = element.value(part.type(cell), k, reference);
            }
        }
    }

    /** Of sensors that were moved onto the mesh. */
    public List<String> notes() {
        return notes;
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
            sum += nodes[at] < 0 ? 0 : weights[at] * nodal[nodes[at] * width + table.component()];
        }
        return sum;
    }

    /** Adds a factor times the derivative of {@link #predict} to a nodal array. */
    public void addDerivative(int sensor, double factor, double[] nodal) {
        for (int at = sensor * stride; at < (sensor + 1) * stride; at++) {
            if (nodes[at] >= 0) {
                nodal[nodes[at] * width + table.component()] += factor * weights[at];
            }
        }
    }

    /** weight · BᵀB between two numberings, which is the Hessian of the misfit. It is summed cell by cell. */
    public DistributedMatrix hessian(Numbering left, Numbering right) {
        int[] rowPoints = points(left);
        int[] columnPoints = points(right);
        Pattern pattern = Pattern.builder(left.layout(), right.layout())
                .add(rowPoints, stride, columnPoints, stride)
                .build();
        int[] positions = pattern.positions(rowPoints, stride, columnPoints, stride);
        DistributedMatrix matrix = new DistributedMatrix(pattern);
        int offset = table.component() * (width + 1);
        for (int entry = 0; entry < positions.length; entry++) {
            if (positions[entry] >= 0) {
                int cell = entry / (stride * stride);
                matrix.values()[positions[entry] + offset] +=
                        table.weight() * sumOfProducts(cell, entry / stride % stride, entry % stride);
            }
        }
        return matrix;
    }

    private double sumOfProducts(int cell, int i, int j) {
        double sum = 0;
        for (int sensor = firsts[cell]; sensor < firsts[cell + 1]; sensor++) {
            sum += weights[sensor * stride + i] * weights[sensor * stride + j];
        }
        return sum;
    }

    private int[] points(Numbering numbering) {
        int[] points = new int[(firsts.length - 1) * stride];
        Arrays.setAll(points, at -> numbering.point(table.state(), nodes[firsts[at / stride] * stride + at % stride]));
        return points;
    }
}
