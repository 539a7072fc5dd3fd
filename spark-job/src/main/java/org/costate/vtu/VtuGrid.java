package org.costate.vtu;

import java.util.Arrays;
import java.util.Map;
import org.costate.input.InputException;
import org.costate.input.Place;

/**
 * One piece of an unstructured grid. Each method decodes and checks its array anew.
 *
 * @param sections the arrays by name, under the names of the elements that hold them
 */
public record VtuGrid(Place place, int pointCount, int cellCount, Map<String, Map<String, DataArray>> sections) {
    /** Three finite coordinates for each point. */
    public double[] points() {
        if (pointCount == 0) {
            return new double[0];
        }
        DataArray array = section("Points").values().stream()
                .findFirst()
                .orElseThrow(() -> new InputException(place, "this piece has no <Points>"));
        double[] listed = array.values(pointCount);
        int width = array.components();
        if (width > 3 || !Arrays.stream(listed).allMatch(Double::isFinite)) {
            throw array.error("must hold at most three finite coordinates for each point");
        }
        double[] points = new double[3 * pointCount];
        Arrays.setAll(points, at -> at % 3 < width ? listed[at / 3 * width + at % 3] : 0);
        return points;
    }

    /** VTK's number for the type of each cell. */
    public int[] types() {
        return integers("types", cellCount, Integer.MAX_VALUE);
    }

    /** Where the points of each cell end in the {@link #connectivity}, in ascending order. */
    public int[] offsets() {
        int[] offsets = integers("offsets", cellCount, Integer.MAX_VALUE);
        for (int cell = 1; cell < offsets.length; cell++) {
            if (offsets[cell] < offsets[cell - 1]) {
                throw ofCells("offsets").error("must not fall, but does at cell " + cell);
            }
        }
        return offsets;
    }

    /** The points of all cells, each below {@link #pointCount}. */
    public int[] connectivity() {
        return integers("connectivity", cellCount == 0 ? 0 : offsets()[cellCount - 1], pointCount - 1);
    }

    /** Each has a tuple for each point. */
    public Map<String, DataArray> pointData() {
        return section("PointData");
    }

    public Map<String, DataArray> cellData() {
        return section("CellData");
    }

    private int[] integers(String name, int count, int most) {
        if (count == 0) {
            return new int[0];
        }
        DataArray array = ofCells(name);
        double[] values = array.numbers(count);
        for (double value : values) {
            if (!(value >= 0 && value <= most && value == Math.rint(value))) {
                throw array.error("must hold whole numbers from 0 to " + most + ", but has " + value);
            }
        }
        return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
    }

    private DataArray ofCells(String name) {
        DataArray array = section("Cells").get(name);
        if (array == null) {
            throw new InputException(place, "the <Cells> of this piece have no array \"" + name + "\"");
        }
        return array;
    }

    private Map<String, DataArray> section(String name) {
        return sections.getOrDefault(name, Map.of());
    }
}
