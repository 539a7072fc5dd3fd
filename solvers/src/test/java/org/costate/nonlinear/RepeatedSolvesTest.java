package org.costate.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.costate.comm.Communicator;
import org.costate.linalg.Fields;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Matrix;
import org.costate.linalg.Vectors;
import org.costate.precond.Preconditioner;
import org.costate.precond.PreconditionerKind;
import org.junit.jupiter.api.Test;

/** On diagonal matrices, with diagonal factors that claim to be exact. */
class RepeatedSolvesTest {
    private static final double[] ENTRIES = {2, -3e6, 5e-6, 7};
    private static final double[] ONES = {1, 1, 1, 1};

    private final SolverWork work = new SolverWork();
    private int products;

    @Test
    void exactFactorsCostOneSubstitutionAndHardlyAProduct() {
        RepeatedSolves solves = solves(ENTRIES, ENTRIES);
        for (int k = 0; k < 1000; k++) {
            RepeatedSolves.Solved solved = solves.solve(ENTRIES, 1e-12);
            assertThat(solved.status()).isEqualTo(NewtonStatus.CONVERGED);
            assertThat(solved.x()).containsExactly(ONES, within(1e-15));
        }
        assertThat(work.applications()).isEqualTo(1000);
        assertThat(products).isLessThan(15);
    }

    @Test
    void factorsThatLoseDigitsAreCorrectedInEverySolve() {
        RepeatedSolves solves = solves(ENTRIES, Vectors.product(ENTRIES, new double[] {1, 1, 1 + 1e-9, 1}));
        for (int k = 0; k < 10; k++) {
            assertThat(solves.solve(ENTRIES, 1e-12).x()).containsExactly(ONES, within(1e-11));
        }
    }

    @Test
    void aSingularMatrixIsAFailure() {
        assertThat(solves(new double[] {2, 0, 1, 1}, new double[] {2, 1, 1, 1})
                        .solve(ONES, 1e-12)
                        .status())
                .isEqualTo(NewtonStatus.LINEAR_FAILURE);
    }

    @Test
    void aRightSideThatIsNotANumberIsNoticedBetweenChecks() {
        RepeatedSolves solves = solves(ENTRIES, ENTRIES);
        solves.solve(ONES, 1e-12);
        solves.solve(ONES, 1e-12);
        assertThat(solves.solve(new double[] {1, Double.NaN, 1, 1}, 1e-12).status())
                .isEqualTo(NewtonStatus.NOT_A_NUMBER);
    }

    private RepeatedSolves solves(double[] entries, double[] factored) {
        LinearOperator counted = LinearOperator.symmetric(entries.length, (x, y) -> {
            products++;
            LinearOperator.diagonal(entries).apply(x, y);
        });
        LinearOperator inverse =
                LinearOperator.diagonal(Arrays.stream(factored).map(d -> 1 / d).toArray());
        return new RepeatedSolves(
                new JacobianSolver(
                        Matrix.of(counted, LinearOperator.diagonal(Vectors.absolute(entries))),
                        Fields.single(Communicator.alone(), "u", entries.length),
                        () -> Preconditioner.fixed(inverse, PreconditionerKind.DIRECT),
                        work),
                false);
    }
}
