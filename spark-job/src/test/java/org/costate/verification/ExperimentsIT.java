package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.verification.ExperimentCases.PLATE;
import static org.costate.verification.ExperimentCases.ROD;

import org.costate.optimise.shape.ShapeMethod;
import org.junit.jupiter.api.Test;

class ExperimentsIT {
    @Test
    void theOptimumIsThatOfCopiesOfTheStateOnAnyGrid() {
        String variance = "(" + ExperimentCases.each(" + ", e -> "(miss" + e + " - m)^2") + ")/5";
        double expected = Posed.text(ExperimentCases.plateWithCopies("m + 3*" + variance + " + cost", ""), 1)
                .solved()
                .objective();
        String objective = "objective.minimize=mean(miss) + 3*variance(miss) + cost";
        assertThat(Posed.text(PLATE, 1, objective).solved().objective()).isCloseTo(expected, withinPercentage(1e-8));
        assertThat(Posed.text(PLATE, 4, objective, "solver.experiment_groups=2", "solver.resident_experiments=2")
                        .solved()
                        .objective())
                .isCloseTo(expected, withinPercentage(1e-8));
    }

    /** The hottest rod has its middle at f/4. */
    @Test
    void aPointwiseConstraintHoldsInEveryExperiment() {
        String limited = ROD.replace("[0.5, 0.8, 1, 1.3, 2.5]", "[0.8, 1, 1.3, 0.5, 2.5]") + """
                [[constraints]]
                name = "cool"
                pointwise = "u"
                upper = 0.1
                """;
        assertThat(Posed.text(limited, 2, "solver.resident_experiments=2")
                        .solved()
                        .output("f"))
                .isCloseTo(0.4, within(1e-7));
    }

    /** A multiplier that an update takes to nearly zero leaves an adjoint whose guess is far too large. */
    @Test
    void aFreeBoundaryIsBestWhereItsLoadsAreEqual() {
        Posed posed = Posed.text(ExperimentCases.FIN, 1);
        posed.converged(ShapeMethod.of(posed.loaded.settings()));
        assertThat(posed.output("least")).isCloseTo(posed.output("most"), withinPercentage(1e-4));
    }
}
