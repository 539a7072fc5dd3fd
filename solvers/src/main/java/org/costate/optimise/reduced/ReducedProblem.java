package org.costate.optimise.reduced;

import java.util.List;
import java.util.Set;
import org.costate.comm.Communicator;
import org.costate.problem.Constraint;
import org.costate.problem.ControlSpace;
import org.costate.problem.Iterate;
import org.costate.problem.Problem;
import org.costate.problem.ProblemDefinition;
import org.costate.team.Safeguard;
import org.costate.team.Worker;

/**
 * One rank's view of a problem whose states have been eliminated: minimise f(d) within the bounds and the limits on g(d).
 * Evaluations are collective, and keep the arrays they are given.
 */
public interface ReducedProblem {
    /** The worker's own, or else its steady problem with the states eliminated. */
    static ReducedProblem of(Worker worker) {
        return worker.find(ReducedProblem.class).orElseGet(() -> new SteadyReduction(worker.problem()));
    }

    /**
     * Collective: the same for a method that takes many steps and hardly any products with the Hessian. Steady equations are
     * solved block by block if they allow it.
     */
    static ReducedProblem inBlocks(Worker worker) {
        return worker.find(ReducedProblem.class).orElseGet(() -> SteadyReduction.inBlocks(worker.problem()));
    }

    /** The problem itself if it has time, and else with its states eliminated. */
    static ReducedProblem of(ProblemDefinition problem) {
        return problem instanceof Problem steady ? new SteadyReduction(steady) : (ReducedProblem) problem;
    }

    Communicator comm();

    ControlSpace controlSpace();

    List<Constraint> constraints();

    /**
     * Solves the equations, as exactly as rounding allows.
     *
     * @param near an iterate whose states and multipliers may serve as first guesses
     */
    Evaluation at(double[] control, Iterate near);

    /** The same for a method that needs fewer digits: the equations and their adjoint may be solved to this tolerance only. */
    default Evaluation at(double[] control, Iterate near, double tolerance) {
        return at(control, near);
    }

    /** The applications of the state preconditioner so far, for the history. */
    int innerIterations();

    /** The safeguards that have acted within the evaluations since this was last called. */
    default Set<Safeguard> takeSafeguards() {
        return Set.of();
    }
}
