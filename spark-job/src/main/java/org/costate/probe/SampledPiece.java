package org.costate.probe;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.element.Locator;
import org.costate.input.InputException;
import org.costate.input.Names;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;
import org.costate.mesh.ShapeFunctions;
import org.costate.meshfile.ElementKind;
import org.costate.meshfile.VtkCells;
import org.costate.vtu.DataArray;
import org.costate.vtu.VtuGrid;

/** One piece of a solution, whose arrays are interpolated as the finite elements do. */
final class SampledPiece {
    /** A node with less weight is not on the side or edge that holds the point, and may be beyond a field's region. */
    private static final double NO_WEIGHT = 1e-9;

    private final VtuGrid grid;
    private final Cells cells;

    SampledPiece(VtuGrid grid) {
        this.grid = grid;
        this.cells = cells(grid);
    }

    Cells cells() {
        return cells;
    }

    /** The arrays of real numbers, which leaves out the partition's. */
    List<String> fields() {
        return Stream.concat(grid.pointData().values().stream(), grid.cellData().values().stream())
                .filter(array -> !array.isInteger())
                .map(DataArray::name)
                .toList();
    }

    /** A vector is stored with three components in any dimension. */
    int width(String field) {
        return Math.min(array(field).components(), cells.dimension());
    }

    /**
     * Samples the points that lie nearer to this piece than to any before it.
     *
     * @param outside for each point, how far it was outside its cell so far
     * @param columns one for each component of each field, with the first point's value at {@code first}
     */
    void sample(ProbePoints points, List<String> fields, double[] outside, double[][] columns, int first) {
        int[] all = IntStream.range(0, cells.count()).toArray();
        Locator locator = new Locator(
                cells, all, cells.degree(), IntStream.of(all).asLongStream().toArray());
        List<Field> read = fields.stream().map(this::read).toList();
        double[] reference = new double[cells.dimension()];
        double[] weights = new double[CellType.MOST_NODES];
        for (int point = 0; point < outside.length; point++) {
            int cell = outside[point] == 0 ? -1 : locator.find(points.point(point), reference);
            if (cell < 0 || locator.excess() >= outside[point]) {
                continue;
            }
            outside[point] = locator.excess();
            ShapeFunctions basis = new ShapeFunctions(cells.type(cell), cells.degree());
            for (int k = 0; k < basis.count(); k++) {
                weights[k] = basis.value(k, reference);
            }
            int column = 0;
            for (Field field : read) {
                for (int component = 0; component < field.width; component++) {
                    columns[column++][first + point] = value(field, component, cell, weights);
                }
            }
        }
    }

    private record Field(boolean onCells, int width, int stride, double[] values) {}

    private Field read(String name) {
        boolean onCells = !grid.pointData().containsKey(name);
        DataArray array = array(name);
        return new Field(
                onCells, width(name), array.components(), array.values(onCells ? grid.cellCount() : grid.pointCount()));
    }

    private double value(Field field, int component, int cell, double[] weights) {
        if (field.onCells) {
            return field.values[cell * field.stride + component];
        }
        double sum = 0;
        for (int k = 0; k < cells.type(cell).nodeCount(cells.degree()); k++) {
            double nodal = field.values[cells.node(cell, k) * field.stride + component];
            sum += Double.isNaN(nodal) && Math.abs(weights[k]) < NO_WEIGHT ? 0 : weights[k] * nodal;
        }
        return sum;
    }

    private DataArray array(String field) {
        DataArray array = grid.pointData().getOrDefault(field, grid.cellData().get(field));
        if (array == null) {
            throw new InputException(grid.place(), Names.unknown("field", field, fields()));
        }
        return array;
    }

    private static Cells cells(VtuGrid grid) {
        int[] codes = grid.types();
        int[] offsets = grid.offsets();
        ElementKind first = codes.length == 0 ? null : VtkCells.kind(codes[0], offsets[0]);
        if (first == null || first.shape() == CellType.POINT) {
            throw foreign(grid);
        }
        int dimension = first.shape().dimension();
        int degree = first.nodeCount() == first.shape().vertexCount() ? 1 : 2;
        Set<CellType> shapes = EnumSet.noneOf(CellType.class);
        byte[] types = new byte[codes.length];
        for (int cell = 0, start = 0; cell < codes.length; start = offsets[cell++]) {
            CellType shape = VtkCells.shape(codes[cell]);
            if (shape == null
                    || shape.dimension() != dimension
                    || shape.nodeCount(degree) != offsets[cell] - start
                    || !VtkCells.isInOrder(codes[cell])) {
                throw foreign(grid);
            }
            shapes.add(shape);
            types[cell] = (byte) shape.ordinal();
        }
        int stride = Cells.stride(shapes, degree);
        int[] connectivity = grid.connectivity();
        int[] nodes = new int[codes.length * stride];
        for (int cell = 0, start = 0; cell < codes.length; start = offsets[cell++]) {
            System.arraycopy(connectivity, start, nodes, cell * stride, offsets[cell] - start);
        }
        double[] points = grid.points();
        double[] coordinates = new double[grid.pointCount() * dimension];
        Arrays.setAll(coordinates, at -> points[at / dimension * 3 + at % dimension]);
        return new Cells(dimension, degree, types, stride, nodes, coordinates);
    }

    private static InputException foreign(VtuGrid grid) {
        return new InputException(grid.place(), "these are not the cells of a result that Costate wrote");
    }
}
