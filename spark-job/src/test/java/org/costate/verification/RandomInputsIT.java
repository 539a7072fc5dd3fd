package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.costate.experiments.ExperimentsDiscretisation;
import org.costate.experiments.ExperimentsQuantities;
import org.costate.model.Experiments;
import org.junit.jupiter.api.Test;

class RandomInputsIT {
    private static final String ROD = ExperimentCases.ROD.replaceFirst(
            "parameters = \\{.*}", "samples = 100\n[random]\nk = { uniform = [1, 3] }\nw = { normal = [2, 0.5] }");

    /** In one dimension the correlation is (1 + κ r) exp(-κ r), with κ = √12 / length. */
    private static final String FIELD = """
            [mesh]
            box = { size = [40], cells = [400] }
            [experiments]
            samples = 60
            seed = 3
            [random]
            g = { matern = { length = 2, sd = 0.7 } }
            [state]
            u = { element = "P2", test = "v" }
            [equations]
            weak = "(u - g)*v*dx"
            [outputs]
            square = "mean(u^2*dx)/40"
            slope = "mean(dot(grad(u), grad(u))*dx)/40"
            one = "worst(at(g, [11.03]))"
            """;

    @Test
    void eachStratumIsDrawnOnceAtItsMidpoint() {
        Experiments samples = Posed.text(ROD, 1).loaded.definition().experiments();
        double[] drawn = IntStream.range(0, 100)
                .mapToDouble(e -> samples.parameters(e).get("k"))
                .sorted()
                .toArray();
        assertThat(drawn)
                .containsExactly(
                        IntStream.range(0, 100)
                                .mapToDouble(i -> 1.01 + 0.02 * i)
                                .toArray(),
                        within(1e-12));
        assertThat(IntStream.range(0, 100)
                        .mapToDouble(e -> samples.parameters(e).get("w"))
                        .max()
                        .orElseThrow())
                .isCloseTo(2 + 0.5 * 2.5758293035489, within(1e-9));
        double covariance = IntStream.range(0, 100)
                .mapToDouble(e -> (samples.parameters(e).get("k") - 2)
                        * (samples.parameters(e).get("w") - 2)
                        / 100)
                .sum();
        assertThat(Math.abs(covariance / 0.5 * Math.sqrt(3))).isLessThan(0.3);
    }

    /** The mean of (f/k - 1)² is f²/3 - f log 3 + 1. Only a third of the samples stay in memory. */
    @Test
    void freshSamplesBracketTheTrueObjective() {
        Posed posed = Posed.text(ROD, 1, "solver.resident_experiments=33").solved();
        double f = posed.output("f");
        assertThat(f).isCloseTo(1.5 * Math.log(3), withinPercentage(0.01));
        ExperimentsQuantities.Estimate fresh = posed.ask(worker -> worker.get(ExperimentsDiscretisation.class)
                .quantities()
                .onFreshSamples(worker.iterate())
                .objective());
        double mean = f * f / 3 - f * Math.log(3) + 1;
        double square = IntStream.range(0, 1000)
                .mapToDouble(i -> Math.pow(ExperimentCases.rodMiss(f, 1.001 + 0.002 * i), 2))
                .average()
                .orElseThrow();
        assertThat(fresh.standardError()).isCloseTo(Math.sqrt((square - mean * mean) / 100), withinPercentage(30));
        assertThat(fresh.value()).isCloseTo(mean, within(3 * fresh.standardError()));
        assertThat(fresh.value()).isNotCloseTo(posed.objective(), within(1e-6));
    }

    /** The variance of the slope is that of the field times κ². There are about 1,200 independent stretches. */
    @Test
    void aMaternFieldHasItsDeviationAndItsLengthOnAnyPartitioning() {
        Posed whole = Posed.text(FIELD, 1).simulated();
        assertThat(Math.sqrt(whole.output("square"))).isCloseTo(0.7, withinPercentage(5));
        assertThat(Math.sqrt(12 * whole.output("square") / whole.output("slope")))
                .isCloseTo(2, withinPercentage(10));
        String few = "experiments.samples=3";
        assertThat(Posed.text(FIELD, 4, few, "solver.experiment_groups=2")
                        .simulated()
                        .output("one"))
                .isCloseTo(Posed.text(FIELD, 1, few).simulated().output("one"), within(1e-10));
    }
}
