package org.costate.optimise.reduced;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.costate.comm.Communicator;
import org.costate.nonlinear.JacobianSolver;
import org.costate.nonlinear.SolvedStates;
import org.costate.nonlinear.SolverWork;
import org.costate.nonlinear.StateSolver;
import org.costate.nonlinear.TriangularSolver;
import org.costate.problem.Constraint;
import org.costate.problem.ControlSpace;
import org.costate.problem.Iterate;
import org.costate.problem.Lineage;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;
import org.costate.team.Memory;
import org.costate.team.Safeguard;
import org.jspecify.annotations.Nullable;

/** A steady problem whose states are eliminated by Newton's method. */
final class SteadyReduction implements ReducedProblem {
    /** A gradient is a difference of the states' effects, so it needs more of their digits than it has itself. */
    private static final double TOLERANCE = 1e-12;

    private final Problem problem;
    private final Lineage lineage;
    private final SolverWork work = new SolverWork();
    private @Nullable TriangularSolver blocks;
    private @Nullable JacobianSolver last;

    SteadyReduction(Problem problem) {
        this.problem = problem;
        lineage = new Lineage(problem.comm());
    }

    /** Collective: one that solves the equations block by block, if they allow it. */
    static SteadyReduction inBlocks(Problem problem) {
        SteadyReduction reduction = new SteadyReduction(problem);
        reduction.blocks = problem.triangular()
                .map(equations -> new TriangularSolver(problem, equations, reduction.work))
                .orElse(null);
        return reduction;
    }

    @Override
    public Communicator comm() {
        return problem.comm();
    }

    @Override
    public ControlSpace controlSpace() {
        return problem.controlSpace();
    }

    @Override
    public List<Constraint> constraints() {
        return problem.constraints();
    }

    @Override
    public Evaluation at(double[] control, Iterate near) {
        return at(control, near, TOLERANCE);
    }

    @Override
    public Evaluation at(double[] control, Iterate near, double wanted) {
        double tolerance = Math.max(TOLERANCE, wanted);
        if (blocks != null) {
            Optional<SolvedStates> solved = blocks.solve(near.state(), control, tolerance);
            if (solved.isPresent()) {
                return point(solved.get(), near, tolerance);
            }
            // Newton's method on the whole has more safeguards for a poor guess, and names the cause of a failure.
            blocks = blocks.hasSolved() ? blocks : null;
        }
        Linearisation start = problem.at(near.state(), control);
        JacobianSolver jacobian = last == null ? JacobianSolver.at(problem, start, work) : last.movedTo(start);
        StateSolver<Linearisation> solver = StateSolver.of(problem, start, jacobian, tolerance, Memory.EMPTY)
                .solve(last == null && blocks == null ? StateSolver.MOST_STEPS : StateSolver.NEARBY_STEPS, text -> {});
        if (!solver.usable()) {
            return new Evaluation.Failure(
                    "the equations could not be solved: " + solver.status().cause());
        }
        last = solver.jacobian();
        return point(SolvedStates.of(solver), near, tolerance);
    }

    private SteadyPoint point(SolvedStates states, Iterate near, double tolerance) {
        Linearisation at = states.point();
        return new SteadyPoint(
                problem, at.after(lineage.before(at.control(), near.control())), states, near.multiplier(), tolerance);
    }

    @Override
    public int innerIterations() {
        return work.applications();
    }

    @Override
    public Set<Safeguard> takeSafeguards() {
        return work.takeNotableSafeguards();
    }
}
