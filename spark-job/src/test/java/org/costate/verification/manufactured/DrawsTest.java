package org.costate.verification.manufactured;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.verification.manufactured.DrawResult.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DrawsTest {
    private static final long SEED = 1;

    static Stream<Draw> mild() {
        return IntStream.range(0, Draw.ROUND).mapToObj(index -> Draw.mild(SEED, index));
    }

    static Stream<Draw> sample() {
        return IntStream.range(0, Draw.ROUND).mapToObj(index -> Draw.of(SEED, index));
    }

    /** This checks the generator: a slip in the data or the adjoint would leave an error far above rounding. */
    @ParameterizedTest
    @MethodSource("mild")
    void theManufacturedSolutionIsTheDiscreteOne(Draw draw) {
        DrawResult verdict = DrawResult.of(draw, "solver.tolerance=1e-10");
        assertThat(verdict.error()).as("%s: %s", draw, verdict).isLessThan(1e-8);
    }

    @ParameterizedTest
    @MethodSource("sample")
    void everyFamilyIsSolvedWithAndWithoutControls(Draw draw) {
        DrawResult verdict = DrawResult.of(draw);
        assertThat(verdict.status()).as("%s: %s", draw, verdict).isEqualTo(Status.RIGHT);
    }

    /** In cells a thousand times as long as they are wide, rounding in the objective outweighs what the last steps gain. */
    @ParameterizedTest
    @ValueSource(ints = {129, 207})
    void aNegligibleStepIsJudgedByItsSlopes(int index) {
        DrawResult verdict = DrawResult.of(Draw.of(20261224, index));
        assertThat(verdict.status()).as("%s", verdict).isEqualTo(Status.RIGHT);
    }

    @Test
    void aConvergedAnswerToAnotherProblemIsWrong() {
        Draw draw = Draw.mild(SEED, 0);
        assertThat(DrawResult.of(draw, "equations.weak=(u_ - 1.001*u_exact)*u_test*dx")
                        .status())
                .isEqualTo(Status.WRONG);
    }

    @Test
    void aDrawDependsOnItsSeedAndIndexAlone() {
        assertThat(CaseText.of(Draw.of(SEED, 20)))
                .isEqualTo(CaseText.of(Draw.of(SEED, 20)))
                .isNotEqualTo(CaseText.of(Draw.of(SEED + 1, 20)));
    }

    /** The property holds the arguments of {@link Draws}. */
    @Test
    @EnabledIfSystemProperty(named = "draws", matches = ".+")
    void asAsked() {
        assertThat(Draws.run(System.getProperty("draws").split(" +", -1))).isZero();
    }
}
