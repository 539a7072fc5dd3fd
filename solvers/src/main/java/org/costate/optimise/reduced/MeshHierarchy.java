package org.costate.optimise.reduced;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.costate.linalg.LinearOperator;
import org.costate.problem.Iterate;

/**
 * The same problem on coarser meshes, which a worker may keep for {@link Multigrid}.
 *
 * @param levels from the finest down, without the problem itself. Asking for them may be collective
 */
public record MeshHierarchy(Supplier<List<Level>> levels) {
    static final MeshHierarchy NONE = new MeshHierarchy(List::of);

    /**
     * One coarser problem.
     *
     * @param start its first guess
     * @param prolongation from a change of its controls to the same function among those of the next finer problem
     * @param injection from the controls of that problem to their values here
     */
    public record Level(
            ReducedProblem problem, Iterate start, LinearOperator prolongation, UnaryOperator<double[]> injection) {}
}
