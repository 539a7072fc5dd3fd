package org.costate.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A field with its mesh, as a file lists them: points in three dimensions, and elements of any dimension, which may lack
 * some nodes of degree 2. Elements without finite values are left out.
 */
public final class ListedField {
    private final boolean onCells;
    private final int width;
    private final List<CellType> types = new ArrayList<>();
    private double[] points = new double[0];
    private double[] values = new double[0];
    private int[] starts = new int[16];
    private int[] nodes = new int[64];

    public ListedField(boolean onCells, int width) {
        this.onCells = onCells;
        this.width = width;
    }

    public boolean isOnCells() {
        return onCells;
    }

    public int width() {
        return width;
    }

    /** Adds points, with their values unless those are in the cells. Returns the number of the first. */
    public int addPoints(double[] coordinates, double[] data) {
        int first = points.length / 3;
        points = joined(points, coordinates);
        values = onCells ? values : joined(values, data);
        return first;
    }

    /** Adds an element with nodes in the order of its type. Values in cells are read from {@code data} at a row. */
    public void addElement(CellType type, int[] elementNodes, double[] data, int row) {
        if (onCells ? !isFinite(data, row) : !Arrays.stream(elementNodes).allMatch(node -> isFinite(values, node))) {
            return;
        }
        int element = types.size();
        int end = starts[element] + elementNodes.length;
        starts = element + 1 < starts.length ? starts : Arrays.copyOf(starts, 2 * starts.length);
        nodes = end <= nodes.length ? nodes : Arrays.copyOf(nodes, end + end / 2);
        System.arraycopy(elementNodes, 0, nodes, starts[element], elementNodes.length);
        starts[element + 1] = end;
        types.add(type);
        if (onCells) {
            values = (element + 1) * width <= values.length ? values : Arrays.copyOf(values, 2 * (element + 1) * width);
            System.arraycopy(data, row * width, values, element * width, width);
        }
    }

    /** The highest among its elements, and 0 if there are none. */
    public int dimension() {
        return types.stream().mapToInt(CellType::dimension).max().orElse(0);
    }

    /** Three coordinates for each. */
    public double[] points() {
        return points;
    }

    /** Points with three coordinates and then {@code width} values. */
    public double[] samples() {
        DoubleStream.Builder rows = DoubleStream.builder();
        for (int i = 0; i < (onCells ? types.size() : points.length / 3); i++) {
            int[] around = onCells ? Arrays.copyOfRange(nodes, starts[i], starts[i + 1]) : new int[] {i};
            for (int at = 0; at < 3 + width && isFinite(values, i); at++) {
                int axis = at;
                rows.add(
                        at >= 3
                                ? values[i * width + at - 3]
                                : Arrays.stream(around)
                                                .mapToDouble(node -> points[3 * node + axis])
                                                .sum()
                                        / around.length);
            }
        }
        return rows.build().toArray();
    }

    /** On the elements of the highest dimension, without the coordinates beyond it. */
    public CellValues cellValues() {
        int dimension = dimension();
        int[] chosen = IntStream.range(0, types.size())
                .filter(element -> types.get(element).dimension() == dimension)
                .toArray();
        int degree =
                Arrays.stream(chosen).anyMatch(e -> listed(e) > types.get(e).vertexCount()) ? 2 : 1;
        Set<CellType> shapes = EnumSet.noneOf(CellType.class);
        byte[] ordinals = new byte[chosen.length];
        int count = points.length / 3;
        for (int cell = 0; cell < chosen.length; cell++) {
            CellType type = types.get(chosen[cell]);
            shapes.add(type);
            ordinals[cell] = (byte) type.ordinal();
            count += type.nodeCount(degree) - listed(chosen[cell]);
        }
        double[] coordinates = new double[count * dimension];
        for (int at = 0; at < points.length / 3 * dimension; at++) {
            coordinates[at] = points[at / dimension * 3 + at % dimension];
        }
        int stride = Cells.stride(shapes, degree);
        Cells cells = new Cells(dimension, degree, ordinals, stride, new int[chosen.length * stride], coordinates);
        double[] kept = onCells ? new double[chosen.length * width] : Arrays.copyOf(values, count * width);
        // A missing node's values follow from the others as its coordinates do.
        Cells asCoordinates = new Cells(width, degree, ordinals, stride, cells.nodes(), kept);
        for (int cell = 0, next = points.length / 3; cell < chosen.length; cell++) {
            int element = chosen[cell];
            System.arraycopy(nodes, starts[element], cells.nodes(), cell * stride, listed(element));
            for (int k = listed(element); k < cells.type(cell).nodeCount(degree); k++) {
                cells.nodes()[cell * stride + k] = next++;
                MissingNodes.interpolate(cells, cell, k);
                if (!onCells) {
                    MissingNodes.interpolate(asCoordinates, cell, k);
                }
            }
            if (onCells) {
                System.arraycopy(values, element * width, kept, cell * width, width);
            }
        }
        return new CellValues(cells, onCells ? 0 : degree, width, kept);
    }

    private int listed(int element) {
        return starts[element + 1] - starts[element];
    }

    private boolean isFinite(double[] data, int row) {
        for (int at = row * width; at < (row + 1) * width; at++) {
            if (!Double.isFinite(data[at])) {
                return false;
            }
        }
        return true;
    }

    private static double[] joined(double[] first, double[] second) {
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
