package org.costate.verification.manufactured;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.costate.verification.manufactured.DrawResult.Status;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Multiplying any one equation, unknown or constraint, the objective, time or all lengths by 1e±9 changes nothing. */
class UnitsTest {
    static Stream<Draw> problems() {
        return Stream.of(
                first("navier-stokes", "simulation", "closed", "partitions=2"),
                first("mixed-elasticity", "simulation", "left", "partitions=1"),
                first(
                        "heat-and-flow",
                        "distributed-control",
                        "active-bounds",
                        "active-state-constraint",
                        "partitions=1"),
                first("heat-in-time", "scalars-control", "active-bounds", "partitions=1"));
    }

    /** Rounding differs, and so may move a solve across its tolerance: by one step, or by a quarter of the iterations. */
    @ParameterizedTest
    @MethodSource("problems")
    void theSameAnswerTakesAboutTheSameIterations(Draw draw) {
        DrawResult plain = DrawResult.of(draw);
        assertThat(plain.status()).isEqualTo(Status.RIGHT);
        int work = plain.krylov() + plain.inner();
        SoftAssertions softly = new SoftAssertions();
        for (Units.Key key : Units.keys(draw.forms().physics(), draw.forms().design())) {
            for (double factor : new double[] {1e-9, 1e9}) {
                DrawResult scaled = DrawResult.of(draw.in(Units.ONE.with(key, factor)));
                String about = "%s times %s: %s, against %s".formatted(key, factor, scaled, plain);
                softly.assertThat(scaled.status()).as(about).isEqualTo(Status.RIGHT);
                softly.assertThat(scaled.steps()).as(about).isBetween(plain.steps() - 1, plain.steps() + 1);
                softly.assertThat(scaled.krylov() + scaled.inner())
                        .as(about)
                        .isBetween(work - work / 4 - 2, work + work / 4 + 2);
            }
        }
        softly.assertAll();
    }

    /** The first mild draw in two dimensions that has these traits. */
    private static Draw first(String... traits) {
        return IntStream.iterate(0, index -> index + 1)
                .mapToObj(index -> Draw.mild(1, index))
                .filter(draw -> draw.forms().physics().grid().dimension() == 2 && draw.has(List.of(traits)))
                .findFirst()
                .orElseThrow();
    }
}
