package org.costate.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.element.ReferenceCell;
import org.costate.mesh.CellType;
import org.costate.mesh.ListedField;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InterpolantsTest {
    private final SplittableRandom random = new SplittableRandom(7);

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aRandomCloudIsExactForLinearDataAllOverItsBox(int axes) {
        Interpolant fit = fit(axes, random.doubles(500L * axes).toArray(), InterpolantsTest::linear);
        for (int i = 0; i < 300; i++) {
            double[] point = random.doubles(axes).map(x -> x < 0.2 ? 0 : x).toArray();
            assertThat(value(fit, point)).isCloseTo(linear(point), within(1e-10));
        }
    }

    @Test
    void boreholesGiveTheSlopeBetweenThem() {
        double[] points = new double[3 * 4 * 400];
        Arrays.setAll(points, at -> at % 3 == 2 ? Math.floorDiv(at, 12) * 0.1 : 50 * (at / 3 % 4 >> at % 3 & 1));
        double[] between = {20, 31, 17};
        assertThat(value(fit(3, points, InterpolantsTest::linear), between)).isCloseTo(linear(between), within(1e-10));
    }

    @Test
    void scatteredPointsReachTwoSpacingsAndPassThroughTheirValues() {
        double[] points = new double[2 * 121];
        Arrays.setAll(points, at -> (at % 2 == 0 ? at / 2 % 11 : at / 22) * 0.1);
        Interpolant fit = fit(2, points, InterpolantsTest::smooth);
        assertThat(value(fit, 0.3, 0.7)).isCloseTo(smooth(new double[] {0.3, 0.7}), within(1e-12));
        assertThat(fit.evaluate(new double[] {1.2, 0.55}, new Jet(2, 1))).isTrue();
        assertThat(fit.evaluate(new double[] {1.3, 0.55}, new Jet(2, 1))).isFalse();
    }

    @Test
    void theScatteredFitIsOfSecondOrder() {
        double[] errors = IntStream.of(400, 6400)
                .mapToDouble(count -> {
                    Interpolant fit = fit(2, random.doubles(2L * count).toArray(), InterpolantsTest::smooth);
                    return IntStream.range(0, 500)
                            .mapToObj(i -> random.doubles(2).toArray())
                            .mapToDouble(p -> Math.abs(value(fit, p) - smooth(p)))
                            .sum();
                })
                .toArray();
        assertThat(Math.log(errors[0] / errors[1]) / Math.log(4)).isGreaterThan(1.8);
    }

    @Test
    void scatteredPointsHaveExactDerivativesInSpaceAndTime() {
        double[] points = random.doubles(600).toArray();
        assertDerivatives(fit(3, points, InterpolantsTest::smooth), 0.4, 0.5, 0.6);
        assertDerivatives(
                new ScatteredFit(3, true, points, values(3, points, InterpolantsTest::smooth)), 0.4, 0.5, 0.6);
        assertDerivatives(
                new Snapshots(
                        new GridAxis(new double[] {0, 2}),
                        2,
                        new int[] {0, 100, 300},
                        points,
                        values(2, points, InterpolantsTest::smooth)),
                0.4,
                0.5,
                0.6);
    }

    @Test
    void aGridIsMultilinearAndReadsOnlyTheBlocksThatAreAskedFor() {
        List<GridAxis> axes = List.of(
                new GridAxis(IntStream.rangeClosed(0, 1000)
                        .mapToDouble(i -> i * i * 1e-6)
                        .toArray()),
                new GridAxis(new double[] {0, 0.3, 1}));
        List<Integer> widths = new ArrayList<>();
        Grid grid = new Grid(axes, false, (first, last) -> {
            widths.add(last[0] - first[0]);
            GridBlock block = new GridBlock(first, last, 1);
            for (int i = first[0]; i <= last[0]; i++) {
                for (int j = first[1]; j <= last[1]; j++) {
                    block.set(
                            block.place(new int[] {i, j}),
                            0,
                            (1 + axes.get(0).lines()[i]) * axes.get(1).lines()[j]);
                }
            }
            return block;
        });
        grid.expect(new double[] {0, 0.01, 0, 1});
        assertThat(value(grid, 0.005, 0.5)).isCloseTo(1.005 * 0.5, within(1e-14));
        assertThat(widths).singleElement().matches(width -> width < 110);
        assertThat(value(grid, 0.9, 0.1)).isCloseTo(1.9 * 0.1, within(1e-14));
        assertDerivatives(grid, 0.7001, 0.6);
        assertThat(grid.evaluate(new double[] {1.001, 0.5}, new Jet(2, 1))).isFalse();
    }

    @Test
    void aBlockThatIsTooLargeForTheHeapStartsWithoutValues() {
        int[] last = {2999, 1999};
        GridBlock block = new GridBlock(new int[2], last, 1);
        block.set(block.place(last), 0, 0);
        assertThat(block.get(block.place(last), 0)).isZero();
        assertThat(block.get(17, 0)).isNaN();
    }

    /** A linear function is exact on any cell, also a curved one and one that lacks its inner nodes. */
    @ParameterizedTest
    @CsvSource({
        "LINE, 3",
        "TRIANGLE, 6",
        "QUADRILATERAL, 4",
        "QUADRILATERAL, 8",
        "TETRAHEDRON, 10",
        "PRISM, 15",
        "HEXAHEDRON, 8",
        "HEXAHEDRON, 20"
    })
    void aDistortedCellHasExactDerivatives(CellType type, int nodes) {
        int dimension = type.dimension();
        double[] points = new double[nodes * dimension];
        Arrays.setAll(points, at -> type.coordinate(at / dimension, at % dimension) + random.nextDouble(0.08));
        double[] centre = ReferenceCell.centre(type, -1);
        assertThat(value(onCell(type, points, InterpolantsTest::linear), centre))
                .isCloseTo(linear(centre), within(1e-10));
        assertDerivatives(onCell(type, points, InterpolantsTest::smooth), centre);
    }

    /** |x| + y on a grid, and on two squares. */
    @Test
    void aRoundedKinkHasTwoDerivativesAndLeavesTheRestAlone() {
        GridBlock.Whole whole = GridBlock.Whole.of(new int[] {2, 1}, 1);
        double[] values = {1, 0, 2, 2, 1, 3};
        IntStream.range(0, 6).forEach(i -> whole.block().set(i, 0, values[i]));
        ListedField squares = new ListedField(false, 1);
        squares.addPoints(new double[] {-1, 0, 0, 0, 0, 0, 2, 0, 0, -1, 1, 0, 0, 1, 0, 2, 1, 0}, values);
        squares.addElement(CellType.QUADRILATERAL, new int[] {0, 1, 4, 3}, values, 0);
        squares.addElement(CellType.QUADRILATERAL, new int[] {1, 2, 5, 4}, values, 0);
        List<GridAxis> axes = List.of(new GridAxis(new double[] {-1, 0, 2}), new GridAxis(new double[] {0, 1}));
        for (Interpolant function : List.of(new Grid(axes, false, whole), new MeshFunction(squares.cellValues(), 1))) {
            function.roundKinks();
            assertDerivatives(function, 0, 0.5);
            assertDerivatives(function, -0.04, 0.03);
            assertThat(value(function, 0, 0.5)).isCloseTo(0.5, within(0.04));
            assertThat(value(function, -0.21, 0.02)).isCloseTo(0.23, within(1e-14));
        }
    }

    private static double linear(double[] p) {
        return 300
                + IntStream.range(0, p.length)
                        .mapToDouble(a -> (a - 1.5) * p[a])
                        .sum();
    }

    private static double smooth(double[] p) {
        return Math.sin(3 * p[0]) * Math.exp(p[p.length - 1]);
    }

    private static Interpolant onCell(CellType type, double[] points, ToDoubleFunction<double[]> function) {
        int dimension = type.dimension();
        int nodes = points.length / dimension;
        double[] padded = new double[3 * nodes];
        Arrays.setAll(padded, at -> at % 3 < dimension ? points[at / 3 * dimension + at % 3] : 0);
        ListedField field = new ListedField(false, 1);
        field.addPoints(padded, values(dimension, points, function));
        field.addElement(type, IntStream.range(0, nodes).toArray(), new double[0], 0);
        return new MeshFunction(field.cellValues(), field.cellValues().degree());
    }

    private static void assertDerivatives(Interpolant function, double... point) {
        double step = 1e-6;
        Jet at = jet(function, point, 0, 0);
        for (int a = 0; a < point.length; a++) {
            Jet above = jet(function, point, a, step);
            Jet below = jet(function, point, a, -step);
            for (int b = -1; b < point.length; b++) {
                assertThat(at.get(0, a, b))
                        .isCloseTo((above.get(0, b, -1) - below.get(0, b, -1)) / (2 * step), within(1e-6));
            }
        }
    }

    private static Jet jet(Interpolant function, double[] point, int axis, double shift) {
        double[] shifted = point.clone();
        shifted[axis] += shift;
        Jet jet = new Jet(point.length, 1);
        jet.clear(2);
        assertThat(function.evaluate(shifted, jet)).isTrue();
        return jet;
    }

    private static double value(Interpolant function, double... point) {
        return jet(function, point, 0, 0).get(0, -1, -1);
    }

    private static Interpolant fit(int axes, double[] points, ToDoubleFunction<double[]> function) {
        return new ScatteredFit(axes, false, points, values(axes, points, function));
    }

    private static double[] values(int axes, double[] points, ToDoubleFunction<double[]> function) {
        return IntStream.range(0, points.length / axes)
                .mapToDouble(i -> function.applyAsDouble(Arrays.copyOfRange(points, i * axes, (i + 1) * axes)))
                .toArray();
    }
}
