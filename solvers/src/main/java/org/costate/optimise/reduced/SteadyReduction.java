package org.costate.optimise.reduced;

import java.util.List;
import java.util.Set;
import org.costate.comm.Communicator;
import org.costate.nonlinear.JacobianSolver;
import org.costate.nonlinear.SolverWork;
import org.costate.nonlinear.StateSolver;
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

    /** A solve that stalls below this error still gives a gradient worth following, and the history shows the error. */
    private static final double USABLE = 1e-7;

    /** A trial's solve starts near its solution, and a shorter trial is cheaper than a long solve. */
    private static final int NEARBY_STEPS = 30;

    private final Problem problem;
    private final double tolerance;
    private final Lineage lineage;
    private final SolverWork work = new SolverWork();
    private @Nullable JacobianSolver last;

    SteadyReduction(Problem problem) {
        this(problem, TOLERANCE);
    }

    SteadyReduction(Problem problem, double tolerance) {
        this.problem = problem;
        this.tolerance = Math.max(TOLERANCE, tolerance);
        lineage = new Lineage(problem.comm());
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
        Linearisation start = problem.at(near.state(), control);
        JacobianSolver jacobian = last == null ? JacobianSolver.at(problem, start, work) : last.movedTo(start);
        StateSolver<Linearisation> solver = StateSolver.of(problem, start, jacobian, tolerance, Memory.EMPTY)
                .solve(last == null ? StateSolver.MOST_STEPS : NEARBY_STEPS, text -> {});
        if (!solver.converged() && !(solver.residual() <= USABLE)) {
            return new Evaluation.Failure(
                    "the equations could not be solved: " + solver.status().cause());
        }
        last = solver.jacobian();
        return new SteadyPoint(
                problem,
                solver.point().after(lineage.before(control, near.control())),
                solver.residual(),
                solver.error().accuracy(),
                last,
                near.multiplier(),
                tolerance);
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
