package org.costate.steady;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.costate.comm.Threads;
import org.costate.mesh.Box;
import org.costate.model.CaseBuilder;
import org.costate.model.Model;
import org.costate.nonlinear.JacobianSolver;
import org.costate.nonlinear.SolverWork;
import org.costate.nonlinear.StateSolver;
import org.costate.part.MeshSource;
import org.costate.part.Piece;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.costate.team.Memory;
import org.costate.team.Settings;

/** Runs a steady case on some threads, without Spark. */
public final class Ranks {
    private Ranks() {}

    /** The unit interval, square or cube. */
    public static MeshSource box(int dimension, int cells, boolean tensor) {
        double[] size = new double[dimension];
        int[] counts = new int[dimension];
        Arrays.fill(size, 1);
        Arrays.fill(counts, cells);
        return MeshSource.of(new Box(size, counts, tensor));
    }

    /** The results by rank. */
    public static <R> List<R> call(
            int ranks, MeshSource mesh, CaseBuilder source, Function<SteadyDiscretisation, R> program) {
        Model model = source.model(mesh.dimension());
        List<Piece> pieces = mesh.split(ranks);
        int degree = model.source().meshDegree();
        int refine = model.source().mesh().refine();
        return new Threads(ranks)
                .call(comm -> program.apply(SteadyDiscretisation.of(
                        model, pieces.get(comm.rank()).expand(refine, degree), comm, Settings.DEFAULT)));
    }

    public static void run(int ranks, MeshSource mesh, CaseBuilder source, Consumer<SteadyDiscretisation> program) {
        call(ranks, mesh, source, discretisation -> {
            program.accept(discretisation);
            return true;
        });
    }

    /** The solution of the equations for the first guess of the controls. */
    public static Iterate simulate(SteadyDiscretisation discretisation) {
        Problem problem = discretisation.problem();
        Iterate start = problem.start();
        Linearisation first = problem.at(start.state(), start.control());
        StateSolver<Linearisation> solver = StateSolver.of(
                        problem, first, JacobianSolver.at(problem, first, new SolverWork()), 1e-11, Memory.EMPTY)
                .solve(StateSolver.MOST_STEPS, text -> {});
        if (!solver.converged()) {
            throw new AssertionError("the equations stopped at a residual of " + solver.residual());
        }
        return new Iterate(
                solver.point().state(), start.control(), start.multiplier(), start.constraintMultipliers(), Map.of());
    }

    /** The outputs at the first guess. */
    public static Map<String, Double> evaluate(int ranks, MeshSource mesh, CaseBuilder source) {
        return call(ranks, mesh, source, d -> d.quantities().outputs(d.problem().start()))
                .get(0);
    }

    /** The outputs once the equations are solved. */
    public static Map<String, Double> solve(int ranks, MeshSource mesh, CaseBuilder source) {
        return call(ranks, mesh, source, d -> d.quantities().outputs(simulate(d)))
                .get(0);
    }
}
