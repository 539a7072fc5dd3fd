package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.costate.methods.Methods;
import org.costate.team.StepRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The preconditioners of the whole KKT matrix. Deflating the outliers of these problems would take over a hundred inner
 * iterations, so a bound on those shows that no Schur preconditioner has done the work.
 */
class WholeKktTest {
    private static final String HEAT = """
            [mesh]
            box = { size = [1, 1], cells = [20, 20] }
            [parameters]
            alpha = 1e-6
            [state]
            u = { element = "P2", test = "v" }
            [control]
            f = { element = "P1", initial = "x + y" }
            [define]
            target = "sin(pi*x) * sin(pi*y) / (2*pi^2)"
            [equations]
            weak = "(dot(grad(u), grad(v)) - f*v) * dx"
            [[dirichlet]]
            field = "u"
            value = 0
            [objective]
            minimize = "((u - target)^2 + alpha*f^2)/2 * dx"
            """;

    /** A steel plate in SI units, with its equation negated, heaters of limited power and a limit on their sum. */
    private static final String PLATE = """
            [mesh]
            box = { size = [0.2, 0.1], cells = [12, 6] }
            [state]
            T = { element = "P2", test = "v", initial = 300 }
            [control]
            q = { element = "P1", initial = 1e5, lower = 0, upper = 2e7 }
            [equations]
            weak = "(q*v - 45*(1 + (T - 300)/2000)*dot(grad(T), grad(v))) * dx"
            [[dirichlet]]
            field = "T"
            value = 300
            [objective]
            minimize = "((T - where(x < 0.1, 380, 320))^2 + 1e-13*q^2)/2 * dx"
            [[constraints]]
            name = "power"
            value = "q*dx"
            upper = 3e4
            """;

    private static int inner(Posed posed) {
        return posed.steps.stream().mapToInt(StepRecord::innerIterations).sum();
    }

    @ParameterizedTest
    @CsvSource({"1e-2, 20", "1e-4, 20", "1e-6, 20", "1e-8, 20", "1e-8, 40"})
    void theDefaultsWorkIsBoundedInTheMeshAndTheRegularisation(double alpha, int cells) {
        Posed posed = Posed.text(
                        HEAT, 2, "parameters.alpha=" + alpha, "mesh.box.cells=[%d, %d]".formatted(cells, cells))
                .solved();
        double exact = alpha / (8 * (1 + 4 * alpha * Math.pow(Math.PI, 4)));
        assertThat(posed.objective()).isCloseTo(exact, withinPercentage(0.1));
        assertThat(2 * posed.krylovIterations() + inner(posed)).isLessThanOrEqualTo(120);
        assertThat(posed.steps).as("the first guess, and one or two steps").hasSizeLessThanOrEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"matching, 40", "kkt-multigrid, 20", "kkt-schwarz, 150"})
    void eachKindSolvesALinearProblemByItself(String kind, int mostIterations) {
        for (int ranks : new int[] {1, 3}) {
            Posed posed =
                    Posed.text(HEAT, ranks, "solver.preconditioner=" + kind).solved();
            assertThat(posed.objective())
                    .isCloseTo(1e-6 / (8 * (1 + 4e-6 * Math.pow(Math.PI, 4))), withinPercentage(1e-2));
            assertThat(posed.safeguards()).containsOnly("");
            assertThat(posed.krylovIterations()).isLessThan(mostIterations);
            assertThat(inner(posed)).isLessThan(40);
        }
    }

    @Test
    void eachKindTakesBoundsConstraintsAndNonlinearEquations() {
        Posed schur =
                Posed.text(PLATE, 1, "solver.preconditioner=p4-approximate").solved();
        for (String kind : List.of("matching", "kkt-multigrid", "kkt-schwarz")) {
            Posed posed = Posed.text(PLATE, 2, "solver.preconditioner=" + kind).solved();
            assertThat(posed.objective()).as(kind).isCloseTo(schur.objective(), withinPercentage(1e-5));
            assertThat(posed.safeguards()).as(kind).doesNotContain("p2-approximate", "newton-cg");
            assertThat(inner(posed)).as(kind).isLessThan(inner(schur) / 2);
        }
    }

    @Test
    void theDefaultNeedsNoDeflationWhereOnlyAPartIsObserved() {
        String partial = "objective.minimize=(where(x < 0.5, (u - target)^2, 0) + 1e-7*f^2)/2 * dx";
        Posed posed = Posed.text(HEAT, 2, partial).solved();
        Posed schur = Posed.text(HEAT, 2, partial, "solver.preconditioner=p4-approximate")
                .solved();
        assertThat(posed.objective()).isCloseTo(schur.objective(), withinPercentage(1e-5));
        assertThat(inner(posed)).isLessThan(inner(schur) / 2);
    }

    /** The matching's bound needs equations that are not indefinite. */
    @Test
    void aFailingMatchingIsReplaced() {
        String waves = "equations.weak=(dot(grad(u), grad(v)) - 1000*u*v - f*v) * dx";
        Posed posed = Posed.text(HEAT, 1, waves, "parameters.alpha=1e-5").solved();
        double stiffness = 2 * Math.PI * Math.PI - 1000;
        double share = 1e-5 * stiffness * stiffness;
        assertThat(posed.safeguards()).containsAnyOf("kkt-multigrid", "p2-approximate");
        assertThat(posed.objective())
                .isCloseTo(share / (1 + share) / (32 * Math.pow(Math.PI, 4)), withinPercentage(0.1));
    }

    @Test
    void theHistorySaysWhenAChosenKindCannotServe() {
        Posed posed = Posed.text(Cases.CLOSED_CHANNEL, 1, "solver.preconditioner=kkt-multigrid")
                .solved();
        assertThat(posed.safeguards()).contains("p2-approximate");
    }

    /** Along the mode with the eigenvalue k of the Laplacian, the curvature is (1/k - 1/30)(1/k - 1/70), which is negative at 5π². */
    @ParameterizedTest
    @ValueSource(strings = {"matching", "kkt-multigrid", "kkt-schwarz"})
    void aSaddleIsNotCalledAnOptimum(String kind) {
        Posed posed = Posed.text(
                HEAT,
                2,
                "objective.minimize=((u - target)^2 - (1/30 + 1/70)*u*f + f^2/(30*70))/2 * dx",
                "control.f.initial=0",
                "solver.max_iterations=4",
                "solver.preconditioner=" + kind);
        assertThat(posed.run(Methods.optimiser(posed.loaded.settings())).converged())
                .isFalse();
        assertThat(posed.safeguards()).contains("saddle");
    }
}
