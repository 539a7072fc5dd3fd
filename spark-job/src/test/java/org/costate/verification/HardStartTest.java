package org.costate.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.costate.methods.Methods;
import org.costate.model.CaseDefinition;
import org.costate.optimise.continuation.Continuation;
import org.costate.optimise.continuation.Leg;
import org.costate.optimise.quasinewton.Pairs;
import org.costate.team.Method;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.Task;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Globalisation: starts from which plain Newton fails, and runs that must not look converged. */
class HardStartTest {
    @ParameterizedTest
    @CsvSource({"0.5, 1.5", "0.5, 12", "2.8, 8", "2.9, 15"})
    void recoversTheRadiationConstants(double alpha, double beta) {
        Posed posed = Posed.example("radiation", 2, "control.alpha.initial=" + alpha, "control.beta.initial=" + beta)
                .solved();
        assertThat(posed.output("alpha")).isCloseTo(2.5, withinPercentage(1e-3));
        assertThat(posed.output("beta")).isCloseTo(10, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"1", "-1"})
    void pseudoTimeStepsSolveWhatNewtonOvershoots(int sign) {
        // Newton's method on a saturating function diverges from afar. The solution is u = 1.
        Posed posed = Posed.text(
                        Cases.POISSON,
                        2,
                        "equations.weak=" + sign + " * (1e-4*dot(grad(u), grad(v)) + (tanh(u - 1) - f)*v) * dx",
                        "dirichlet[0].value=1",
                        "state.u.initial=6")
                .converged(Methods.simulator());
        assertThat(posed.output("mean")).isCloseTo(1, withinPercentage(1e-5));
        assertThat(posed.safeguards()).contains("pseudo-transient");
    }

    @Test
    void aStepOutOfTheEquationsDomainIsShortened() {
        Posed posed = Posed.text(
                        Cases.POISSON,
                        2,
                        "control.f={initial=30}",
                        "equations.weak=(dot(grad(u), grad(v)) - log(f)*v) * dx",
                        "define.target=x*(1 - x)/4",
                        "parameters.alpha=0",
                        "dirichlet[0].on=[\"left\", \"right\"]")
                .solved();
        assertThat(posed.output("f")).isCloseTo(Math.exp(0.5), withinPercentage(1e-4));
    }

    @Test
    void negativeCurvatureLeadsAwayFromAMaximum() {
        Posed posed = Posed.text(
                        Cases.POISSON, 2, "control.f={initial=0.1}", "objective.minimize=(f^2 - 1)^2 + 1e-9*u^2*dx")
                .solved();
        assertThat(posed.output("f")).isCloseTo(1, withinPercentage(1e-5));
        assertThat(posed.safeguards()).contains("negative-curvature", "newton-cg");
    }

    @Test
    void aFirstGuessThatIsNotANumberNeverConverges() {
        String weak = "equations.weak=(dot(grad(u), grad(v)) + (log(u - 1) - f)*v) * dx";
        assertThat(Posed.text(Cases.POISSON, 2, weak).run(Methods.simulator())).isEqualTo(Outcome.NOT_A_NUMBER);
        assertThat(Posed.text(Cases.POISSON, 2, weak).run(Methods.optimiser(Settings.DEFAULT)))
                .isEqualTo(Outcome.NOT_A_NUMBER);
    }

    @Test
    void equationsWithoutASolutionNeverConverge() {
        // The Bratu problem has none beyond a coefficient of about 6.8.
        Posed posed = Posed.text(
                Cases.POISSON,
                1,
                "equations.weak=(dot(grad(u), grad(v)) - (20*exp(u) + f)*v) * dx",
                "mesh.box.cells=[4, 4]");
        assertThat(posed.run(Methods.simulator()).message()).contains("not solved");
    }

    @Test
    void aTopologyProblemConvergesDespiteItsNegativeCurvature() {
        // Borrvall and Petersson's (2003) diffuser.
        Posed posed = Posed.text(Cases.DIFFUSER, 2).solved();

        assertThat(posed.output("volume")).isCloseTo(0.5, withinPercentage(1e-6));
        assertThat(posed.objective()).isLessThan(0.2 * posed.steps.get(0).objective());
    }

    @Test
    void anInterruptedRunGoesOnToTheSameOptimum() {
        Posed posed = Posed.text(Cases.CHANNEL, 2, "solver.max_iterations=2");
        assertThat(posed.run(Methods.optimiser(Settings.DEFAULT)).message()).contains("solver.max_iterations");
        assertThat(Methods.optimiser(Settings.DEFAULT).solve(posed.team, Settings.DEFAULT, posed))
                .isEqualTo(Outcome.CONVERGED);
        assertThat(posed.objective())
                .isCloseTo(Posed.text(Cases.CHANNEL, 1).solved().objective(), withinPercentage(1e-6));
    }

    @Test
    void anotherValueOfAParameterKeepsThePairs() {
        Posed posed = Posed.text(Cases.CHANNEL + "[continuation]\nparameter = \"Re\"\nvalues = [20]\n", 2)
                .solved();
        Task<Integer> pairs =
                worker -> Pairs.from(worker.iterate().extras()).list().size();
        int before = posed.ask(pairs);
        CaseDefinition definition = posed.loaded.definition();
        posed.pose(definition.withParameter(definition.continuation().parameter(), 30));
        assertThat(posed.ask(pairs)).isPositive().isEqualTo(before);
    }

    @Test
    void continuationHalvesAStepThatFailsAndRefinesOnTheWay() {
        Posed posed = Posed.text(Cases.CHANNEL + "[continuation]\nparameter = \"Re\"\nvalues = [20]\n", 2);
        CaseDefinition definition = posed.loaded.definition();
        List<Double> values = new ArrayList<>(List.of(20.0));
        double[] solved = {20};
        Method shortSighted = (team, settings, journal) -> {
            double value = values.get(values.size() - 1);
            if (value - solved[0] > 25) {
                return Outcome.stopped("too far");
            }
            solved[0] = value;
            return Methods.optimiser(settings).solve(team, settings, journal);
        };
        posed.converged(new Continuation(shortSighted, List.of(new Leg(20, 0), new Leg(60, 1)), leg -> {
            values.add(leg.value());
            posed.pose(definition
                    .withRefinement(leg.refine())
                    .withParameter(definition.continuation().parameter(), leg.value()));
        }));
        assertThat(values).containsExactly(20.0, 60.0, 40.0, 60.0);
        assertThat(posed.safeguards()).contains("continuation-halved");
        Posed direct = Posed.text(Cases.CHANNEL, 1, "parameters.Re=60", "mesh.refine=1")
                .solved();
        assertThat(posed.objective()).isCloseTo(direct.objective(), withinPercentage(1e-6));
    }
}
