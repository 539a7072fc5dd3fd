package org.costate.optimise.reduced;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.optimise.reduced.HeatedRod.H;

import java.util.Arrays;
import org.costate.comm.Communicator;
import org.costate.methods.ReducedMethod;
import org.costate.optimise.quasinewton.Slice;
import org.costate.optimise.reduced.HeatedRod.Design;
import org.costate.problem.Constraint;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.costate.team.Notebook;
import org.costate.team.Outcome;
import org.costate.team.Settings;
import org.costate.team.ThreadTeam;
import org.costate.team.Worker;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReducedMethodTest {
    private static final double NONE = Double.POSITIVE_INFINITY;

    private static final class Run {
        final ThreadTeam team;
        final Notebook journal = new Notebook();
        final Outcome outcome;

        Run(Curvature curvature, int ranks, Design design, Settings settings) {
            team = ThreadTeam.of(ranks, comm -> new HeatedRod(comm, design));
            outcome = new ReducedMethod(curvature).solve(team, settings, journal);
        }

        double objective() {
            return journal.last().objective();
        }

        double multiplier(int index) {
            return team.run("", worker -> worker.iterate().constraintMultipliers()[index]);
        }

        double constraint(int index) {
            return team.run("", worker -> point(worker).constraintValues()[index]);
        }

        private static Linearisation point(Worker worker) {
            return worker.problem()
                    .at(worker.iterate().state(), worker.iterate().control());
        }
    }

    private static Run solved(Curvature curvature, int ranks, Design design) {
        Run run = new Run(curvature, ranks, design, Settings.DEFAULT);
        assertThat(run.outcome).isEqualTo(Outcome.CONVERGED);
        return run;
    }

    @ParameterizedTest
    @EnumSource
    void reachesTheExactOptimumAtAnyScale(Curvature curvature) {
        double eigenvalue = Math.pow(2 / H * Math.sin(Math.PI * H / 2), 2);
        double stiffness = 1e-4 * eigenvalue * eigenvalue;
        for (double scale : new double[] {1e-6, 1, 1e6}) {
            Run run = solved(curvature, scale == 1 ? 3 : 1, Design.of(1e-4, 0).scaled(scale));
            assertThat(run.objective()).isCloseTo(scale * stiffness / (4 * (1 + stiffness)), withinPercentage(1e-8));
        }
    }

    @ParameterizedTest
    @EnumSource
    void agreesWithNewtonOnNonlinearEquations(Curvature curvature) {
        Design design = Design.of(1e-4, 20);
        Run newton = solved(Curvature.NEWTON, 1, design);
        assertThat(newton.journal.recorded()).isLessThan(12);
        assertThat(solved(curvature, 3, design).objective()).isCloseTo(newton.objective(), withinPercentage(1e-6));
    }

    @ParameterizedTest
    @EnumSource
    void meetsTheOptimalityConditionsOfBounds(Curvature curvature) {
        double alpha = 1e-5;
        Run run = solved(curvature, 3, Design.of(alpha, 0).between(2, 8));
        double[] control =
                run.team.run("", worker -> whole(worker, worker.iterate().control()));
        double[] adjoint =
                run.team.run("", worker -> whole(worker, worker.iterate().multiplier()));
        double[] projected = Arrays.stream(adjoint)
                .map(value -> Math.max(2, Math.min(8, value / alpha)))
                .toArray();
        assertThat(control).contains(8).containsExactly(projected, within(0.01));
    }

    private static double[] whole(Worker worker, double[] own) {
        return new Slice(worker.comm(), HeatedRod.NODES).gather(own);
    }

    @ParameterizedTest
    @EnumSource
    void activeConstraintsHoldAndTheirMultipliersAreSensitivities(Curvature curvature) {
        Design design = Design.of(1e-4, 5).between(0, 12);
        Constraint slack = new Constraint("slack", -NONE, 1e4, false);
        for (Constraint limits : new Constraint[] {
            new Constraint("heat", 0.5, 0.5, false),
            new Constraint("heat", -NONE, 0.4, false),
            new Constraint("heat", 0.7, 2, false),
            new Constraint("effort", -NONE, 20, false)
        }) {
            Run run = new Run(
                    curvature,
                    limits.lower() == 0.5 ? 3 : 1,
                    design.with(limits, slack),
                    Settings.DEFAULT.with(Settings.TOLERANCE, 1e-8));
            assertThat(run.outcome).isEqualTo(Outcome.CONVERGED);
            double limit = limits.lower() > 0 ? limits.lower() : limits.upper();
            assertThat(run.constraint(0)).isCloseTo(limit, within(1e-8 * limit));
            assertThat(run.multiplier(1)).isZero();
            double delta = 1e-4 * limit;
            double slope =
                    (optimum(design, limits.name(), limit + delta) - optimum(design, limits.name(), limit - delta))
                            / (2 * delta);
            assertThat(-run.multiplier(0)).isCloseTo(slope, withinPercentage(0.05));
        }
    }

    private static double optimum(Design design, String name, double value) {
        return solved(Curvature.NEWTON, 1, design.with(new Constraint(name, value, value, false)))
                .objective();
    }

    @ParameterizedTest
    @EnumSource
    void saysThatAProblemSeemsInfeasible(Curvature curvature) {
        Design design = Design.of(1e-4, 0);
        Constraint hot = new Constraint("heat", 1, NONE, false);
        for (Design infeasible : new Design[] {
            design.between(0, 1).with(hot),
            design.with(hot, new Constraint("heat", -NONE, 0.5, false)),
            design.with(hot, new Constraint("effort", -NONE, 1, false)),
            design.with(new Constraint("effort", -NONE, -1, false))
        }) {
            assertThat(new Run(curvature, 1, infeasible, Settings.DEFAULT).outcome.message())
                    .contains("infeasible");
        }
    }

    @ParameterizedTest
    @EnumSource
    void saysThatAProblemSeemsUnbounded(Curvature curvature) {
        assertThat(new Run(curvature, 1, Design.of(-1, 0), Settings.DEFAULT).outcome.message())
                .contains("unbounded");
    }

    @ParameterizedTest
    @EnumSource
    void takesNoStepFromAnOptimum(Curvature curvature) {
        for (Design design : new Design[] {Design.of(1e-4, 5), Design.of(0, 0)}) {
            Run run = solved(Curvature.NEWTON, 1, design);
            Notebook again = new Notebook();
            assertThat(new ReducedMethod(curvature)
                            .solve(run.team, Settings.DEFAULT, again)
                            .converged())
                    .isTrue();
            assertThat(again.recorded()).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void resumesFromTheIterateAndTheMemoryAlone(Curvature curvature) {
        Design design = Design.of(1e-4, 5).between(0, 12).with(new Constraint("heat", 0.5, 0.5, false));
        Run whole = solved(curvature, 1, design);
        Run part = new Run(curvature, 1, design, Settings.DEFAULT.with(Settings.MAX_ITERATIONS, 4));
        assertThat(part.outcome.message()).contains("max_iterations");
        assertThat(part.journal.recorded()).isEqualTo(5);

        Iterate[] stored = new Iterate[1];
        part.team.run("", worker -> {
            stored[0] = worker.iterate();
            return true;
        });
        ThreadTeam fresh = new ThreadTeam(1, (Communicator comm) -> {
            Worker worker = new Worker(comm, stored[0], text -> {});
            worker.keep(ReducedProblem.class, new SteadyReduction(new HeatedRod(comm, design)));
            return worker;
        });
        assertThat(new ReducedMethod(curvature)
                        .solve(fresh, Settings.DEFAULT, part.journal)
                        .converged())
                .isTrue();
        assertThat(part.journal.steps.get(5).objective())
                .isCloseTo(whole.journal.steps.get(5).objective(), withinPercentage(1e-3));
        assertThat(part.objective()).isCloseTo(whole.objective(), withinPercentage(1e-5));
    }
}
