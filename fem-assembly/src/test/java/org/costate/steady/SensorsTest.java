package org.costate.steady;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.costate.input.InputException;
import org.costate.model.CaseBuilder;
import org.costate.problem.Iterate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SensorsTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void aSensorOnAVertexAnEdgeOrAPartitionBoundaryCountsOnce(int ranks) {
        double[] points = new double[2 * 81];
        Arrays.setAll(points, i -> (i % 2 == 0 ? i / 2 % 9 : i / 18) / 8.0);
        Ranks.run(ranks, Ranks.box(2, 4, false), observed("3", points, 2), discretisation -> {
            Iterate start = discretisation.problem().start();
            assertThat(discretisation
                            .problem()
                            .at(start.state(), start.control())
                            .objective())
                    .isCloseTo(81 * 9, within(1e-10));
            assertThat(Arrays.stream(
                            discretisation.quantities().predictions(start).get(0)))
                    .hasSize(81)
                    .allMatch(p -> Math.abs(p - 3) < 1e-13);
        });
    }

    @Property(tries = 12, seed = "1")
    void sensorsReadALinearFieldInCurvedCells(
            @ForAll @IntRange(min = 2, max = 3) int dimension, @ForAll boolean tensor, @ForAll long seed) {
        double[] points = new Random(seed).doubles(40L * dimension, 0.35, 0.8).toArray();
        double[] expected = new double[40];
        Arrays.setAll(expected, i -> points[i * dimension] - 2 * points[i * dimension + 1]);
        Ranks.run(
                2,
                Meshes.bent(dimension, 3, tensor, 2),
                observed("x - 2*y", points, dimension),
                discretisation -> assertThat(discretisation
                                .quantities()
                                .predictions(discretisation.problem().start())
                                .get(0))
                        .containsExactly(expected, within(1e-12)));
    }

    @Test
    void aSensorOutsideTheMeshIsNamedByItsRow() {
        CaseBuilder source = observed("0", new double[] {0.5, 0.5, 1 + 1e-7, 0.5, 1.4, 0.5}, 2);
        assertThatThrownBy(() -> Ranks.evaluate(3, Ranks.box(2, 4, false), source))
                .isInstanceOf(InputException.class)
                .hasMessage(
                        "sensors.csv:4: the sensor at [1.4, 0.5] is outside the mesh, by 0.400, where the nearest cell's size is 0.250");
    }

    private static CaseBuilder observed(String field, double[] points, int dimension) {
        return new CaseBuilder()
                .state("u", "v", 2, false, field, null)
                .weak("u*v*dx")
                .observe("u", 2, points, new double[0], new double[points.length / dimension]);
    }
}
