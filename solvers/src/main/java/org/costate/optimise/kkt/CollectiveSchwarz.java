package org.costate.optimise.kkt;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.Concatenation;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.multilevel.FinestLevel;
import org.costate.precond.multilevel.MultilevelSchwarz;
import org.costate.precond.multilevel.Structure;
import org.costate.precond.state.PreconditionerOptions;
import org.costate.problem.AssembledJacobians;
import org.costate.problem.HessianBlocks;

/**
 * Schwarz with incomplete factors of states, controls and multipliers together (Prudencio, Byrd and Cai, 2006), alone or as
 * the smoother of a multilevel cycle (Borzì and Schulz, 2009). The KKT matrix's first and third rows are exchanged, which
 * puts an invertible block of each field on the diagonal:
 *
 * <pre>
 * [ A_s   A_d       0    ]
 * [ W_ds  W_dd + Σ  A_dᵀ ]
 * [ W_ss  W_sd      A_sᵀ ]
 * </pre>
 *
 * The levels are laid out once, for all matrices that have the same patterns. Every method is collective.
 */
public final class CollectiveSchwarz {
    private static final int STATE = 0;
    private static final int CONTROL = 1;
    private static final int MULTIPLIER = 2;

    /** The bytes for each entry of the matrix: itself, its copy on the subdomain, factors with fill and the coarse levels. */
    private static final double BYTES_PER_ENTRY = 80;

    /** A diagonal this many times its size holds a control in place. */
    private static final double HELD = 1e12;

    private final Concatenation unknowns;
    private final List<Pattern> patterns;
    private final Pattern pattern;
    private final MultilevelSchwarz schwarz;

    public CollectiveSchwarz(SparseKkt kkt, int fill, int overlap, boolean oneLevel) {
        Structure states = kkt.jacobians().stateStructure();
        List<Structure> parts = List.of(states, kkt.jacobians().controlStructure(), states);
        unknowns = new Concatenation(parts.stream().map(Structure::layout).toList());
        patterns = patterns(kkt);
        pattern = unknowns.pattern(blocks(kkt));
        Pattern none = Pattern.of(unknowns.layout(), unknowns.layout(), (row, out) -> {});
        FinestLevel finest = new FinestLevel(Structure.joined(unknowns, parts), none, overlap);
        schwarz = new MultilevelSchwarz(finest, OptionalInt.of(fill), oneLevel);
    }

    public static boolean fitsInMemory(SparseKkt kkt, PreconditionerOptions options) {
        Communicator comm = kkt.point().comm();
        double entries = patterns(kkt).stream().mapToDouble(Pattern::entries).sum();
        return BYTES_PER_ENTRY * comm.max(entries) <= options.bytesForFactors(comm);
    }

    /** Whether these are matrices that it was laid out for. */
    public boolean fits(SparseKkt kkt) {
        return !kkt.point().comm().any(!patterns.equals(patterns(kkt)));
    }

    /** An approximate inverse of the KKT matrix without its constraints. */
    public UnaryOperator<KktVector> factor(SparseKkt kkt) {
        KktPoint point = kkt.point();
        Communicator comm = point.comm();
        double[] barrier = point.controls().curvature();
        double[] diagonal = kkt.hessian().controlControl().diagonal();
        Arrays.setAll(barrier, i -> point.controls().held(i) ? HELD * diagonal[i] : barrier[i]);
        double[] none = new double[point.multiplier().length];
        KktVector shift = new KktVector(none, barrier, none, new double[0]);
        LinearOperator inverse = schwarz.factor(
                        unknowns.joined(pattern, blocks(kkt)), shift.joined(comm), work -> false)
                .operator();
        return r -> {
            double[] control = point.withoutHeld(r.control().clone());
            KktVector exchanged =
                    new KktVector(/* state= */ r.multiplier(), control, /* multiplier= */ r.state(), new double[0]);
            KktVector x = shift.split(comm, inverse.times(exchanged.joined(comm)));
            return new KktVector(x.state(), point.withoutHeld(x.control()), x.multiplier(), r.constraint());
        };
    }

    private static List<Pattern> patterns(SparseKkt kkt) {
        return blocks(kkt).stream().map(block -> block.matrix().pattern()).toList();
    }

    private static List<Concatenation.Block> blocks(SparseKkt kkt) {
        AssembledJacobians jacobians = kkt.jacobians();
        HessianBlocks hessian = kkt.hessian();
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
