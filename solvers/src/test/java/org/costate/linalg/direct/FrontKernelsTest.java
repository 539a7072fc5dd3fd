package org.costate.linalg.direct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.PanelProduct;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FrontKernelsTest {
    private final SplittableRandom random = new SplittableRandom(3);

    static List<FrontKernels> kernels() {
        return List.of(new FrontKernels(), FrontKernels.fastest());
    }

    @Test
    void theVectorKernelsAreFoundWhereTheOthersAre() {
        boolean vectors = PanelProduct.FASTEST.getClass() != PanelProduct.class;
        assertThat(FrontKernels.fastest().getClass() != FrontKernels.class).isEqualTo(vectors);
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void aProductChangesItsBlockAndNothingElse(FrontKernels kernels) {
        for (int trial = 0; trial < 200; trial++) {
            // The first trial crosses the blocks of the packed product.
            int order = trial == 0 ? 470 : random.nextInt(2, 60);
            int depth = trial == 0 ? 259 : random.nextInt(1, order);
            int first = random.nextInt(depth, order);
            int rows = trial % 2 == 0 ? order - depth : random.nextInt(1, order - depth + 1);
            double[] matrix =
                    random.doubles(FrontKernels.capacity(order), -1, 1).toArray();
            double[] expected = matrix.clone();
            for (int j = first; j < order; j++) {
                for (int k = 0; k < depth; k++) {
                    for (int i = depth; i < depth + rows; i++) {
                        expected[j * order + i] -= matrix[k * order + i] * matrix[j * order + k];
                    }
                }
            }
            kernels.subtractProduct(
                    matrix, order, rows, order - first, depth, depth, first * order, first * order + depth);
            assertThat(matrix).containsExactly(expected, within(1e-12));
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void fourColumnsActAsOneAtATime(FrontKernels kernels) {
        for (int rows = 0; rows < 40; rows++) {
            double[] matrix = random.doubles(3 + 4 * rows, -1, 1).toArray();
            double[] vector = random.doubles(5 + rows, -1, 1).toArray();
            double[] expected = vector.clone();
            double[] single = vector.clone();
            for (int j = 0; j < 4; j++) {
                for (int i = 0; i < rows; i++) {
                    expected[5 + i] -= matrix[3 + j * rows + i] * expected[1 + j];
                }
                kernels.subtractMultiple(matrix, 3 + j * rows, rows, single[1 + j], single, 5);
            }
            kernels.subtractFour(matrix, 3, rows, rows, vector, 1, 5);
            assertThat(vector).containsExactly(expected, within(1e-13));
            assertThat(single).containsExactly(expected, within(1e-13));
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void aTrapezoidOfAnyShapeSubstitutesAsItsColumnsDo(FrontKernels kernels) {
        for (int order = 1; order < 15; order++) {
            for (int pivots = 1; pivots <= order; pivots++) {
                double[] front = random.doubles((long) order * order, -0.5, 0.5).toArray();
                Triangle triangle = new Triangle(0);
                triangle.append(IntStream.range(0, order).toArray(), pivots).copyColumns(front);
                double[] x = random.doubles(order, -1, 1).toArray();
                double[] expected = x.clone();
                for (int j = 0; j < pivots; j++) {
                    for (int i = j + 1; i < order; i++) {
                        expected[i] -= front[j * order + i] * expected[j];
                    }
                }
                for (int j = pivots - 1; j >= 0; j--) {
                    for (int i = j + 1; i < order; i++) {
                        expected[j] -= front[j * order + i] * expected[i];
                    }
                }
                double[] reduced = new double[pivots];
                double[] work = Vectors.constant(triangle.largestOrder(), Double.NaN);
                triangle.forward(0, 1, kernels, x, reduced, work);
                triangle.backward(0, 1, kernels, reduced, x, work);
                assertThat(x).containsExactly(expected, within(1e-12));
            }
        }
    }
}
