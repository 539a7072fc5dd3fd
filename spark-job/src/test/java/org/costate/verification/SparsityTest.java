package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** L1 costs, against the shrinkage formula. */
class SparsityTest {
    @ParameterizedTest
    @CsvSource({"interior-point,1", "interior-point,3", "newton-cg,2", "gauss-newton-cg,1", "lbfgs,1"})
    void zerosAreExact(String method, int ranks) {
        Posed posed = Posed.text(LimitCases.SHRINKAGE, ranks, "solver.method=" + method)
                .solved();
        assertThat(posed.output("zero")).isCloseTo(0.2, within(1e-12));
        assertThat(posed.output("first")).isCloseTo(-0.7, within(1e-5));
        assertThat(posed.output("last")).isCloseTo(0.55, within(1e-7));
        assertThat(posed.output("k[0]")).isCloseTo(1.5, within(1e-5));
        assertThat(posed.output("k[1]")).isZero();
        assertThat(posed.output("k[2]")).isEqualTo(1);
    }

    /** The field changes sign inside a cell, where only the rule at the nodes gives 0.1 · (0.45 + 0.35 + ...). */
    @Test
    void isIntegratedAtTheNodes() {
        Posed posed = Posed.text(
                        LimitCases.SHRINKAGE,
                        2,
                        "control.f.element=P1",
                        "control.f.initial='x - 0.45'",
                        "objective.minimize='abs(f)*dx'")
                .simulated();
        assertThat(posed.objective()).isCloseTo(0.255, within(1e-12));
    }

    /** The functions of a quadratic triangle's vertices have no integral, and those nodes must still have a cost. */
    @Test
    void reachesTheVerticesOfQuadraticTriangles() {
        Posed posed = Posed.text(
                        LimitCases.SHRINKAGE,
                        1,
                        "solver.method=interior-point",
                        "mesh.box={size=[1,1],cells=[2,2]}",
                        "control.f.element=P2",
                        "outputs={zero='where(abs(f) > 0, 0, 1)*dx'}",
                        "objective.minimize='((f - 0.1)^2/2 + abs(f))*dx + misfit'")
                .solved();
        assertThat(posed.output("zero")).isCloseTo(1, within(1e-12));
    }

    /** The mean of 2t over the intervals is 0.1, 0.3, ..., and the cost takes 0.6 off each. */
    @ParameterizedTest
    @ValueSource(strings = {"interior-point", "gauss-newton-cg"})
    void aControlInTimeIsShrunkIntervalByInterval(String method) {
        String free = LimitCases.TANK.replaceFirst("(?s)\\[\\[constraints]].*?\\[objective]", "[objective]");
        Posed posed = Posed.text(
                        free,
                        2,
                        "solver.method=" + method,
                        "control.q.lower=-5",
                        "objective.minimize='(q - 2*t)^2/2 + 0.6*abs(q) + 1e-30*u*dx'")
                .solved();
        assertThat(posed.output("last")).isCloseTo(0.49, within(1e-7));
    }

    /** The least load that lifts the string is a force at the peak, of 4 times its height. A P1 load has to spread over two cells. */
    @Test
    void combinesWithAPointwiseConstraint() {
        Posed posed = Posed.text(
                        LimitCases.PEAK,
                        2,
                        "solver.method=interior-point",
                        "objective.minimize='abs(f)*dx'",
                        "outputs.zero='where(abs(f) > 0, 0, 1)*dx'")
                .solved();
        assertThat(posed.objective()).isCloseTo(0.5 / (0.25 - 1.0 / 96), withinPercentage(1e-4));
        assertThat(posed.output("zero")).isCloseTo(14.0 / 16, within(1e-12));
    }
}
