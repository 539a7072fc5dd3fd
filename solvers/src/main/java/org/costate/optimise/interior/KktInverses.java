package org.costate.optimise.interior;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.direct.SparseLu;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Gmres;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.optimise.kkt.JoinedKkt;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.precond.multilevel.MultilevelSchwarz;
import org.costate.precond.state.PreconditionerOptions;
import org.costate.problem.AssembledJacobians;
import org.costate.problem.HessianBlocks;
import org.costate.team.Safeguard;
import org.jspecify.annotations.Nullable;

/**
 * Inverts the Gauss-Newton reduced Hessian of a steady problem, with a diagonal added, through its whole KKT matrix. Unlike the
 * regularisation, that is not troubled by the curvature of thousands of active points. Every method is collective.
 */
final class KktInverses {
    /**
     * A product with the reduced Hessian takes about as long as this many operations of a factorisation for each entry of the state
     * Jacobian: two solves of ten cycles, each like eight sparse products, which run at a fifth of the speed of dense ones.
     */
    private static final double OPERATIONS_PER_ENTRY = 2 * 10 * 8 * 2 * 5;

    /** The products that cost as much as joining the blocks, and as a step's solves with the multilevel cycle. */
    private static final double JOINING = 4;

    private static final double CYCLES = 60;

    /** The cycle's solves must be nearly exact, since the reduced Hessian magnifies their errors. */
    private static final double TOLERANCE = 1e-7;

    /** A diagonal this many times the largest holds a control in place. */
    private static final double HELD = 1e12;

    private final PreconditionerOptions options;
    private final JoinedKkt joined;
    private final SparseLu lu;
    private final double luPrice;
    private final Communicator comm;
    private @Nullable MultilevelSchwarz levels;
    private boolean cycleFailed;

    KktInverses(Communicator comm, PreconditionerOptions options, AssembledJacobians jacobians, HessianBlocks hessian) {
        this.comm = comm;
        this.options = options;
        joined = new JoinedKkt(jacobians, hessian);
        lu = SparseLu.analyse(joined.pattern());
        luPrice = lu.bytes() <= options.bytesForFactors(comm)
                ? JOINING
                        + lu.flops()
                                / (OPERATIONS_PER_ENTRY
                                        * comm.max(jacobians.state().pattern().entries()))
                : Double.POSITIVE_INFINITY;
    }

    boolean fits(AssembledJacobians jacobians, HessianBlocks hessian) {
        return joined.fits(jacobians, hessian);
    }

    /** What an inverse costs in each step, in products with the reduced Hessian. It is infinite if there is none. */
    double price() {
        return cycleFailed ? luPrice : Math.min(luPrice, CYCLES);
    }

    /** For the history. */
    Safeguard kind() {
        return price() == luPrice ? Safeguard.DIRECT : Safeguard.KKT_MULTIGRID;
    }

    /** It gives null once it has failed, and the {@link #price} is then that of the next kind. */
    Function<double[], double @Nullable []> inverse(
            AssembledJacobians jacobians, HessianBlocks hessian, double[] added, FreeSet free) {
        int states = jacobians.state().rows();
        double[] diagonal =
                Vectors.plus(Vectors.absolute(hessian.controlControl().diagonal()), 1, added);
        double largest = comm.max(Arrays.stream(diagonal).max().orElse(0));
        double[] shift = new double[2 * states + added.length];
        IntStream.range(0, added.length).forEach(i -> shift[states + i] = free.free()[i] ? added[i] : HELD * largest);
        DistributedMatrix matrix = joined.matrix(jacobians, hessian);
        Function<double[], double @Nullable []> whole =
                kind() == Safeguard.DIRECT ? lu.factor(matrix, shift)::times : cycles(matrix, shift);
        return residual -> {
            double[] right = new double[shift.length];
            System.arraycopy(free.restrict(residual), 0, right, states, added.length);
            double[] solution = whole.apply(right);
            return solution == null ? null : free.restrict(Arrays.copyOfRange(solution, states, states + added.length));
        };
    }

    /** Each row's residual counts against the terms in that row. */
    private Function<double[], double @Nullable []> cycles(DistributedMatrix matrix, double[] shift) {
        if (levels == null) {
            levels = joined.levels(options.fill().orElse(0), options.overlap(), false);
        }
        LinearOperator cycle = levels.factor(matrix, shift, work -> false).operator();
        return right -> {
            double[] first = cycle.times(right);
            double[] terms = Vectors.plus(
                    matrix.absolute().shifted(shift).times(Vectors.absolute(first)), 1, Vectors.absolute(right));
            double[] solution = new double[right.length];
            Convergence solve = new Gmres(comm, matrix.shifted(shift), cycle)
                    .weighted(Arrays.stream(terms)
                            .map(term -> term > 0 ? 1 / term : 0)
                            .toArray())
                    .solve(right, first, solution, TOLERANCE, Gmres.RESTART);
            cycleFailed = !(solve.reduction() <= Math.sqrt(TOLERANCE));
            return cycleFailed ? null : solution;
        };
    }
}
