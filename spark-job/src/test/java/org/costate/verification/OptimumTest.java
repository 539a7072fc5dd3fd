package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.costate.methods.Methods;
import org.costate.problem.Iterate;
import org.costate.team.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default method, on problems whose answer is known and from starts that trip solvers. */
class OptimumTest {
    private static final double EXACT = 1e-3 / (8 * (1 + 4e-3 * Math.pow(Math.PI, 4)));

    @Test
    void findsTheExactOptimumOfPoissonControl() {
        assertThat(Posed.text(Cases.POISSON, 2).solved().objective()).isCloseTo(EXACT, withinPercentage(0.05));
    }

    @ParameterizedTest
    @CsvSource({"1e6, 1", "1e-6, 1", "1, 1e6", "1, -1e-6"})
    void scalingTheObjectiveOrTheEquationsChangesNothing(double scale, double weight) {
        Posed plain = Posed.text(Cases.POISSON, 1).solved();
        Posed scaled = Posed.text(Cases.POISSON, 1, "parameters.scale=" + scale, "parameters.weight=" + weight)
                .solved();
        assertThat(scaled.objective() / scale).isCloseTo(plain.objective(), withinPercentage(1e-6));
        assertThat(scaled.output("heat")).isCloseTo(plain.output("heat"), withinPercentage(1e-5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e6, 1e-6})
    void scalingTheObjectiveOfAFlowChangesNoStep(double scale) {
        Posed plain = Posed.text(Cases.CHANNEL, 2).solved();
        Posed scaled = Posed.text(Cases.CHANNEL, 2, "parameters.scale=" + scale).solved();
        assertThat(scaled.output("suction")).isCloseTo(plain.output("suction"), withinPercentage(1e-5));
        assertThat(scaled.steps).hasSameSizeAs(plain.steps);
    }

    @Test
    void aZeroStartThatIsOptimalTakesNoStep() {
        Posed posed = Posed.text(Cases.POISSON, 2, "define.target=0").solved();
        assertThat(posed.steps).hasSize(1);
        assertThat(posed.objective()).isZero();
    }

    @Test
    void optimalStatesAndControlsWithoutMultipliersTakeNoStep() {
        Posed posed = Posed.text(Cases.CHANNEL, 2, "solver.tolerance=1e-11").solved();
        double optimum = posed.objective();
        posed.ask(worker -> {
            Iterate at = worker.iterate();
            worker.accept(new Iterate(
                    at.state(), at.control(), new double[at.state().length], at.constraintMultipliers(), Map.of()));
            return true;
        });
        Settings settings = Settings.DEFAULT;
        assertThat(Methods.optimiser(settings)
                        .solve(posed.team, settings, posed.afresh())
                        .converged())
                .isTrue();
        assertThat(posed.steps).hasSize(1);
        assertThat(posed.objective()).isEqualTo(optimum);
    }

    @Test
    void aStartWhereOnlyTheEquationsAreViolated() {
        Posed posed = Posed.text(Cases.POISSON, 2, "define.target=0", "parameters.source=1", "parameters.alpha=1e-6")
                .solved();
        Posed free = Posed.text(Cases.POISSON, 2, "define.target=0", "parameters.source=1")
                .converged(Methods.simulator());
        assertThat(free.output("mean")).isCloseTo(0.0351442537, withinPercentage(0.1));
        assertThat(Math.abs(posed.output("mean"))).isLessThan(0.01 * free.output("mean"));
    }

    @Test
    void dataThatCanBeFittedExactlyConverge() {
        Posed posed = Posed.text(
                        Cases.POISSON,
                        2,
                        "control.f={initial=3}",
                        "define.target=x*(1 - x)",
                        "parameters.alpha=0",
                        "dirichlet[0].on=[\"left\", \"right\"]")
                .solved();
        assertThat(posed.output("f")).isCloseTo(2, withinPercentage(1e-5));
    }

    @Test
    void morePartitionsThanCells() {
        String tiny = "mesh.box.cells=[1, 2]";
        assertThat(Posed.text(Cases.POISSON, 7, tiny).solved().objective())
                .isCloseTo(Posed.text(Cases.POISSON, 1, tiny).solved().objective(), withinPercentage(1e-6));
    }

    @Test
    void aClosedChannelMovesNoNetMass() {
        Posed posed = Posed.text(Cases.CLOSED_CHANNEL, 3).solved();
        assertThat(Math.abs(posed.output("suction"))).isLessThan(1e-9);
        assertThat(posed.objective()).isLessThan(0.99 * posed.steps.get(0).objective());
    }

    @Test
    void partitionsBarelyChangeTheIterationsOfAConvectiveFlow() {
        int whole = Posed.example("channel-control", 1).solved().krylovIterations();
        assertThat((double) Posed.example("channel-control", 3).solved().krylovIterations())
                .isLessThan(1.4 * whole);
    }

    @Test
    void aHundredthOfTheRegularisationAtMostDoublesTheIterationsOfAnInversion() {
        int usual = Posed.example("conductivity", 1).solved().krylovIterations();
        assertThat(Posed.example("conductivity", 1, "parameters.gamma=1e-3")
                        .solved()
                        .krylovIterations())
                .isLessThanOrEqualTo(2 * usual);
    }

    @Test
    void aRunRepeatsBitForBit() {
        assertThat(Posed.text(Cases.CHANNEL, 3).solved().steps)
                .isEqualTo(Posed.text(Cases.CHANNEL, 3).solved().steps);
    }
}
