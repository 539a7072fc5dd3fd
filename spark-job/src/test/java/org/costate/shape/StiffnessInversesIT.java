package org.costate.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.costate.assembly.Discretisation;
import org.costate.verification.Posed;
import org.costate.verification.ShapeCases;
import org.junit.jupiter.api.Test;

class StiffnessInversesIT {
    @Test
    void aMeshTooLargeToFactorReachesTheSameShape() {
        Posed posed = Posed.text(ShapeCases.QUARTER, 2);
        posed.ask(worker -> {
            Discretisation discretisation = worker.get(Discretisation.class);
            new MovingDomain(
                            discretisation,
                            discretisation.unknowns().space().model().shape(),
                            0)
                    .handTo(worker);
            return true;
        });
        assertThat(posed.run(ShapeCases.method(posed)).converged()).isTrue();
        assertThat(posed.steps.get(posed.steps.size() - 1).objective())
                .isCloseTo(ShapeCases.QUARTER_OPTIMUM, withinPercentage(0.05));
    }
}
