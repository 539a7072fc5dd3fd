package org.costate.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PanelProductTest {
    @Property(tries = 30, seed = "1")
    void everyImplementationGivesTheProduct(
            @ForAll @IntRange(min = 1, max = 5) int height,
            @ForAll @IntRange(min = 1, max = 8) int depth,
            @ForAll @IntRange(min = 1, max = 2 * PanelProduct.STEP) int columns,
            @ForAll @IntRange(min = 0, max = 2) int from) {
        Random random = new Random(columns);
        double[][] matrix = noise(random, height + 2, depth);
        double[][] rows = noise(random, depth, 2 * PanelProduct.STEP);
        for (PanelProduct product : List.of(new PanelProduct(), PanelProduct.FASTEST)) {
            double[][] result = noise(random, height, 2 * PanelProduct.STEP);
            double[][] before = Arrays.stream(result).map(double[]::clone).toArray(double[][]::new);
            product.multiply(matrix, 2, rows, result, from, columns);
            for (int i = 0; i < height; i++) {
                for (int l = 0; l < columns; l++) {
                    double sum = 0;
                    for (int k = 0; k < depth; k++) {
                        sum += matrix[2 + i][k] * rows[k][l];
                    }
                    assertThat(result[i][l]).isCloseTo(i < from ? before[i][l] : sum, within(1e-14));
                }
            }
        }
    }

    private static double[][] noise(Random random, int height, int width) {
        double[][] rows = new double[height][];
        Arrays.setAll(rows, i -> random.doubles(width).toArray());
        return rows;
    }
}
