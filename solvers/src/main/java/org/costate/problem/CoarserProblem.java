package org.costate.problem;

import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The same problem with fewer unknowns, whose solution is a good first guess.
 *
 * @param interpolation collective: from its iterates to those of the problem that it stands for
 * @param coarser the next one down
 */
public record CoarserProblem(Problem problem, UnaryOperator<Iterate> interpolation, Source coarser) {
    /** Makes one when it is asked for. A worker may keep this beside its problem. */
    @FunctionalInterface
    public interface Source {
        /** Collective. */
        Optional<CoarserProblem> make();
    }
}
