package org.costate.optimise.reduced;

import java.util.List;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.StateInverse;
import org.costate.nonlinear.StateSolver;
import org.costate.problem.Constraint;
import org.costate.problem.ControlSpace;
import org.costate.problem.Iterate;
import org.costate.problem.Linearisation;
import org.costate.problem.Problem;

/** A steady problem whose states are eliminated by Newton's method. */
final class SteadyReduction implements ReducedProblem {
    private static final double NEWTON_TOLERANCE = 1e-9;

    /**
     * One more Newton step is always taken, to this tolerance. A gradient needs more digits of the state than a test on
     * the residual can ask for, and a small change of the controls would otherwise not move the state at all.
     */
    private static final double POLISH = 1e-5;

    private final Problem problem;
    private int innerIterations;

    SteadyReduction(Problem problem) {
        this.problem = problem;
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
        StateSolver solver =
                StateSolver.solve(problem, problem.at(near.state(), control), NEWTON_TOLERANCE, text -> {});
        innerIterations += solver.iterations();
        if (!solver.converged()) {
            return new Evaluation.Failure(
                    Double.isFinite(solver.residual())
                            ? "the equations could not be solved"
                            : "the equations are not finite");
        }
        LinearOperator preconditioner = counted(solver.preconditioning().operator());
        Linearisation rough = solver.point();
        double[] correction = new StateInverse(comm(), rough.stateJacobian(), preconditioner)
                .within(POLISH)
                .times(rough.residual());
        Linearisation polished = problem.at(Vectors.plus(rough.state(), -1, correction), control);
        double residual = solver.yardstick()
                .relative(Vectors.norm(comm(), polished.residual()), polished.residualScale(), NEWTON_TOLERANCE);
        return residual <= NEWTON_TOLERANCE
                ? new SteadyPoint(comm(), polished, residual, preconditioner, near.multiplier())
                : new SteadyPoint(comm(), rough, solver.residual(), preconditioner, near.multiplier());
    }

    @Override
    public int innerIterations() {
        return innerIterations;
    }

    private LinearOperator counted(LinearOperator preconditioner) {
        return LinearOperator.of(
                preconditioner.rows(),
                preconditioner.columns(),
                (x, y) -> {
                    innerIterations++;
                    preconditioner.apply(x, y);
                },
                (x, y) -> {
                    innerIterations++;
                    preconditioner.applyTranspose(x, y);
                });
    }
}
