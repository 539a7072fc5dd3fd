package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.optimise.reduced.ReducedPoint;
import org.costate.optimise.reduced.ReducedProblem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The derivatives of each time scheme, on several partitions and with checkpoints. */
class SchemesIT {
    /** The least memory has room for a start and no checkpoint, and the middle one for a few. */
    @ParameterizedTest
    @CsvSource({
        "bdf2, 1, time.conservative=false, 100",
        "bdf2, 3, time.conservative=true, 0.0001",
        "backward-euler, 1, time.conservative=true time.lumped=true, 1e-9",
        "crank-nicolson, 2, time.conservative=true, 100",
        "newmark, 3, time.conservative=true, 100",
        "newmark, 1, time.lumped=true, 0.0015",
        "newmark, 1, parameters.cubic=0, 1e-9",
        "central, 1, time.conservative=true time.lumped=true, 0.0015",
        "central, 2, parameters.cubic=0, 100"
    })
    void remaindersFallAtSecondAndThirdOrder(String scheme, int ranks, String overrides, String megabytes) {
        SchemesTest.assertTaylorOrders(
                SchemesTest.posed(scheme, ranks, (overrides + " solver.trajectory_megabytes=" + megabytes).split(" ")));
    }

    /** The first product iterates, and by the last each step has its own LU, which takes one substitution in each sweep. */
    @Test
    void keptFactorsGiveTheSameProductsForLessWork() {
        double[] found = Posed.text(TimeCases.CAVITY, 2, "time.steps=10", "solver.state_preconditioner=direct")
                .ask(worker -> {
                    ReducedProblem problem = ReducedProblem.of(worker);
                    double[] control = worker.iterate().control();
                    LinearOperator hessian = ((ReducedPoint) problem.at(control, worker.iterate()))
                            .adjoint(new double[0])
                            .hessian(0);
                    double[] d = new SplittableRandom(3).doubles(control.length).toArray();
                    double[] curvatures = new double[6];
                    int before = 0;
                    for (int k = 0; k < curvatures.length; k++) {
                        before = problem.innerIterations();
                        curvatures[k] = Vectors.dot(worker.comm(), d, hessian.times(d));
                    }
                    return new double[] {curvatures[0], curvatures[5], problem.innerIterations() - before};
                });
        assertThat(found[1]).isCloseTo(found[0], withinPercentage(1e-7));
        assertThat(found[2]).isEqualTo(2 * 10);
    }
}
