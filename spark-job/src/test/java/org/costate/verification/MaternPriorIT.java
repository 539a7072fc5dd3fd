package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.costate.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holding a Gaussian field at one point gives kriging's answer. If it is held one unit above its mean, the optimum less the
 * mean is the correlation with that point, and the objective is one over twice the variance there.
 */
class MaternPriorIT {
    private static final double SD = 40;
    private static final String HELD = """
            [mesh]
            box = { size = [SIZE], cells = [CELLS] }
            [parameters]
            reach = 0.002
            [state]
            u = { element = "P1", test = "v" }
            [control]
            m = { element = "P1" }
            [prior]
            m = { matern = { length = "reach", sd = 40 }, mean = "300 + 1000*x" }
            [equations]
            weak = "(u - m)*v*dx"
            [objective]
            minimize = "1e6*(at(u - 301 - 1000*x, [POINT]))^2/2"
            [outputs]
            far = "at(m - 300 - 1000*x, [FAR])"
            """;

    @TempDir
    Path folder;

    /** The box is {@code lengths} correlation lengths wide, and the held point is {@code along} of them from its left side. */
    private static String held(int dimension, int lengths, int cells, double along) {
        String middle = (", " + 0.001 * lengths).repeat(dimension - 1);
        return HELD.replace("SIZE", String.join(", ", Collections.nCopies(dimension, "" + 0.002 * lengths)))
                .replace("CELLS", String.join(", ", Collections.nCopies(dimension, "" + cells)))
                .replace("POINT", 0.002 * along + middle)
                .replace("FAR", 0.002 * (along + 1) + middle);
    }

    private static double deviation(Posed posed) {
        return Math.sqrt(0.5 / posed.objective());
    }

    /** The exact correlations are (1 + r) exp(-r) at r = √12, r K₁(r) at r = √8, and exp(-2). */
    @ParameterizedTest
    @CsvSource({"1, 6, 600, 0.1397, 0.1", "2, 3, 48, 0.1397, 2", "3, 2, 16, 0.1353, 5"})
    void theFieldHasTheLengthAndTheDeviationAskedFor(
            int dimension, int lengths, int cells, double correlation, double percent) {
        Posed posed = Posed.text(held(dimension, lengths, cells, (lengths - 1) / 2.0), dimension == 2 ? 3 : 1)
                .solved();
        assertThat(deviation(posed)).isCloseTo(SD, withinPercentage(percent));
        assertThat(posed.output("far")).isCloseTo(correlation, withinPercentage(3 * percent));
    }

    @ParameterizedTest
    @CsvSource({"1, 600, 0.1", "2, 48, 2"})
    void theDeviationIsTheSameAtAWall(int dimension, int cells, double percent) {
        assertThat(deviation(Posed.text(held(dimension, dimension == 1 ? 4 : 2, cells, 0), 1)
                        .solved()))
                .isCloseTo(SD, withinPercentage(percent));
    }

    @ParameterizedTest
    @CsvSource({"newton-cg", "lbfgs", "qn-rsqp"})
    void everyMethodSeesThePrior(String method) {
        Posed posed =
                Posed.text(held(1, 6, 120, 3), 1, "solver.method=" + method).solved();
        assertThat(deviation(posed)).isCloseTo(SD, withinPercentage(0.5));
    }

    @Test
    void aFieldOnABoundaryHasThatBoundarysDimension() {
        String text = held(2, 6, 1, 3)
                .replace("(u - m)*v*dx", "u*v*dx - m*v*ds(bottom)")
                .replace("at(u -", "at(m -")
                .replace(", 0.006]", ", 0]");
        Posed posed = Posed.text(text, 2, "mesh.box.cells=[120, 1]", "control.m.on=bottom")
                .solved();
        assertThat(deviation(posed)).isCloseTo(SD, withinPercentage(0.5));
        assertThat(posed.output("far")).isCloseTo(0.1397, within(0.002));
    }

    @Test
    void aCoarsenedFieldHasItsOwnMeshsPrior() {
        Posed coarse = Posed.text(held(1, 6, 30, 3), 1).solved();
        Posed refined = Posed.text(held(1, 6, 30, 3), 3, "mesh.refine=2", "control.m.coarsen=2")
                .solved();
        assertThat(refined.objective()).isCloseTo(coarse.objective(), withinPercentage(1e-5));
    }

    @Test
    void aStartInTimeHasItsPrior() throws IOException {
        Path readings = Files.writeString(folder.resolve("one.csv"), "x,t,value\n0.006,1,307\n");
        String text = held(1, 6, 120, 3).replace("(u - m)*v*dx", "dt(u)*v*dx")
                + "[time]\nend = 1\nsteps = 2\nscheme = 'backward-euler'\n"
                + "[[observations]]\nfield = 'u'\nweight = 1e3\nfile = '" + readings + "'\n";
        Posed posed = Posed.text(text, 2, "state.u.start=m", "objective.minimize=0", "solver.method=newton-cg")
                .solved();
        assertThat(deviation(posed)).isCloseTo(SD, withinPercentage(0.5));
        assertThat(posed.output("far")).isCloseTo(0.1397, within(0.002));
    }

    @ParameterizedTest
    @CsvSource({
        "control.m.element=P2, element = \"P1\"",
        "prior.m.matern.sd=-1, must be positive",
        "prior.m.matern.length=x, cannot depend on",
        "prior.m.mean=u, cannot depend on",
        "'prior.n={matern={length=1, sd=1}}', unknown control",
        "discrepancy.parameter=reach, no [[observations]]",
        "discrepancy.parameter=alpha, unknown parameter"
    })
    void aMistakeIsNamed(String override, String message) {
        assertThatThrownBy(() -> Posed.text(held(1, 2, 4, 1), 1, override))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
