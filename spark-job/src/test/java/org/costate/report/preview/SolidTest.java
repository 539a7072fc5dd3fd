package org.costate.report.preview;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolidTest {
    private static final int[][] CORNERS = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};

    /** A square of 3 mm with so many cells along each side. */
    @ParameterizedTest
    @CsvSource({"10, 121, 121", "250, 20000, 40000"})
    void cornersAreJoinedAndThinnedToWhatAPageHolds(int cells, int fewest, int most) {
        float[] corners = new float[18 * cells * cells];
        for (int corner = 0; corner < corners.length / 3; corner++) {
            corners[3 * corner] = (corner / 6 % cells + CORNERS[corner % 6][0]) * 3e-3f / cells;
            corners[3 * corner + 1] = 1 + (float) (corner / 6 / cells + CORNERS[corner % 6][1]) * 3e-3f / cells;
        }
        assertThat(IntStream.of(new Solid(corners).nodes()).max().orElseThrow() + 1)
                .isBetween(fewest, most);
    }
}
