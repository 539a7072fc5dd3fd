package org.costate.optimise.kkt;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.multilevel.MultilevelSchwarz;
import org.costate.precond.state.PreconditionerOptions;

/**
 * Schwarz with incomplete factors of states, controls and multipliers together (Prudencio, Byrd and Cai, 2006), alone or as
 * the smoother of a multilevel cycle (Borzì and Schulz, 2009). It works on the {@link JoinedKkt}. Every method is collective.
 */
public final class CollectiveSchwarz {
    /** The bytes for each entry of the matrix: itself, its copy on the subdomain, factors with fill and the coarse levels. */
    private static final double BYTES_PER_ENTRY = 80;

    /** A diagonal this many times its size holds a control in place. */
    private static final double HELD = 1e12;

    private final JoinedKkt joined;
    private final MultilevelSchwarz schwarz;

    public CollectiveSchwarz(SparseKkt kkt, int fill, int overlap, boolean oneLevel) {
        joined = new JoinedKkt(kkt.jacobians(), kkt.hessian());
        schwarz = joined.levels(fill, overlap, oneLevel);
    }

    public static boolean fitsInMemory(SparseKkt kkt, PreconditionerOptions options) {
        Communicator comm = kkt.point().comm();
        double entries = JoinedKkt.patterns(kkt.jacobians(), kkt.hessian()).stream()
                .mapToDouble(Pattern::entries)
                .sum();
        return BYTES_PER_ENTRY * comm.max(entries) <= options.bytesForFactors(comm);
    }

    /** Whether these are matrices that it was laid out for. */
    public boolean fits(SparseKkt kkt) {
        return joined.fits(kkt.jacobians(), kkt.hessian());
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
                        joined.matrix(kkt.jacobians(), kkt.hessian()), shift.joined(comm), work -> false)
                .operator();
        return r -> {
            double[] control = point.withoutHeld(r.control().clone());
            KktVector exchanged =
                    new KktVector(/* state= */ r.multiplier(), control, /* multiplier= */ r.state(), new double[0]);
            KktVector x = shift.split(comm, inverse.times(exchanged.joined(comm)));
            return new KktVector(x.state(), point.withoutHeld(x.control()), x.multiplier(), r.constraint());
        };
    }
}
