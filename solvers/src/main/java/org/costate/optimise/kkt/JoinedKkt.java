package org.costate.optimise.kkt;

import java.util.List;
import java.util.OptionalInt;
import org.costate.linalg.sparse.Concatenation;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.multilevel.FinestLevel;
import org.costate.precond.multilevel.MultilevelSchwarz;
import org.costate.precond.multilevel.Structure;
import org.costate.problem.AssembledJacobians;
import org.costate.problem.HessianBlocks;

/**
 * The KKT matrix without constraints as one sparse matrix. Its first and third rows are exchanged, which puts an invertible block
 * of each field on the diagonal:
 *
 * <pre>
 * [ A_s   A_d   0    ]
 * [ W_ds  W_dd  A_dᵀ ]
 * [ W_ss  W_sd  A_sᵀ ]
 * </pre>
 *
 * It is laid out once, for all matrices that have the same patterns. Every method is collective.
 */
public final class JoinedKkt {
    private static final int STATE = 0;
    private static final int CONTROL = 1;
    private static final int MULTIPLIER = 2;

    private final List<Structure> parts;
    private final Concatenation unknowns;
    private final List<Pattern> patterns;
    private final Pattern pattern;

    public JoinedKkt(AssembledJacobians jacobians, HessianBlocks hessian) {
        parts = List.of(jacobians.stateStructure(), jacobians.controlStructure(), jacobians.stateStructure());
        unknowns = new Concatenation(parts.stream().map(Structure::layout).toList());
        patterns = patterns(jacobians, hessian);
        pattern = unknowns.pattern(blocks(jacobians, hessian));
    }

    /** Those of the blocks. It is not collective. */
    public static List<Pattern> patterns(AssembledJacobians jacobians, HessianBlocks hessian) {
        return blocks(jacobians, hessian).stream()
                .map(block -> block.matrix().pattern())
                .toList();
    }

    /** Whether these are matrices that it was laid out for. */
    public boolean fits(AssembledJacobians jacobians, HessianBlocks hessian) {
        return !unknowns.layout().comm().any(!patterns.equals(patterns(jacobians, hessian)));
    }

    public Pattern pattern() {
        return pattern;
    }

    public DistributedMatrix matrix(AssembledJacobians jacobians, HessianBlocks hessian) {
        return unknowns.joined(pattern, blocks(jacobians, hessian));
    }

    /** The levels of a cycle on it, without their factors. */
    public MultilevelSchwarz levels(int fill, int overlap, boolean oneLevel) {
        Pattern none = Pattern.of(unknowns.layout(), unknowns.layout(), (row, out) -> {});
        return new MultilevelSchwarz(
                new FinestLevel(Structure.joined(unknowns, parts), none, overlap), OptionalInt.of(fill), oneLevel);
    }

    private static List<Concatenation.Block> blocks(AssembledJacobians jacobians, HessianBlocks hessian) {
        return List.of(
                new Concatenation.Block(STATE, STATE, jacobians.state(), false),
                new Concatenation.Block(STATE, CONTROL, jacobians.control(), false),
                new Concatenation.Block(CONTROL, STATE, hessian.stateControl(), true),
                new Concatenation.Block(CONTROL, CONTROL, hessian.controlControl(), false),
                new Concatenation.Block(CONTROL, MULTIPLIER, jacobians.control(), true),
                new Concatenation.Block(MULTIPLIER, STATE, hessian.stateState(), false),
                new Concatenation.Block(MULTIPLIER, CONTROL, hessian.stateControl(), false),
                new Concatenation.Block(MULTIPLIER, MULTIPLIER, jacobians.state(), true));
    }
}
