package org.costate.optimise.lnks;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.nonlinear.JacobianSolver;
import org.costate.optimise.OptimiserOptions;
import org.costate.optimise.OptimiserOptions.KktPreconditioner;
import org.costate.optimise.kkt.CollectiveSchwarz;
import org.costate.optimise.kkt.Convexity;
import org.costate.optimise.kkt.KktMatrix;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.kkt.KktVector;
import org.costate.optimise.kkt.Matching;
import org.costate.optimise.kkt.SparseKkt;
import org.costate.precond.PreconditionerKind;
import org.costate.precond.state.PreconditionerOptions;
import org.costate.problem.ControlSpace;
import org.costate.team.Safeguard;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the preconditioner of a whole KKT matrix, and a better one when that is failing. Unless the user chose a kind, it
 * goes from the matching to collective multigrid, and from there to none. Every method is collective.
 */
final class WholeKktPreconditioners {
    /** Where A_s⁻¹ S W_ss is below this, the reduced Hessian has no outlier that is worth a second state preconditioner. */
    private static final double WEAK = 2;

    /** Beyond this share of A_s's diagonal, the shift acts on single cells, where it is nothing like what it stands for. */
    private static final double DOMINANT = 0.3;

    /** The iterations that cost about as much as making collective factors without fill. */
    private static final double SET_UP = 20;

    /** Those that cost about as much as going over to another kind, or to factors with fill. */
    private static final double REPLACEMENT = 60;

    /** A solve that has come this far gives a good step, and what stopped it may have been rounding. */
    private static final double AMPLE = 1e-6;

    /** About twice the iterations in which each kind gains a digit where it works. Any beyond these are wasted. */
    private static final double MATCHING_PER_DIGIT = 6;

    private static final double COLLECTIVE_PER_DIGIT = 3;

    /** A control that enters more equations than this is no field, and incomplete factors would fill its neighbours' rows. */
    private static final int LONGEST_COLUMN = 1000;

    /**
     * An approximate inverse of the KKT matrix without its constraints.
     *
     * @param price that of a better one in iterations with this, or infinity if there is none
     */
    record Inverse(UnaryOperator<KktVector> action, boolean symmetric, double price) {}

    /** The factors of the Gauss-Newton matrix at some point. */
    private record Factors(UnaryOperator<KktVector> action, KktPoint point) {}

    private enum InUse {
        NONE,
        MATCHING,
        COLLECTIVE
    }

    private final KktPreconditioner kind;
    private final PreconditionerOptions options;
    private final MatchingCache matchings = new MatchingCache();
    private InUse inUse = InUse.NONE;
    private boolean matchingFailed;
    private boolean collectiveFailed;
    private int fill;
    private double wasted;
    private @Nullable CollectiveSchwarz collective;
    private @Nullable Factors factors;

    WholeKktPreconditioners(OptimiserOptions optimiser) {
        kind = optimiser.preconditioner();
        options = PreconditionerOptions.of(optimiser.settings());
        fill = options.fill().orElse(0);
    }

    /**
     * There is none if the Schur preconditioners are to serve.
     *
     * @param manyOutliers whether those would need a long Lanczos run
     */
    Optional<Inverse> of(KktMatrix matrix, JacobianSolver jacobian, BooleanSupplier manyOutliers) {
        boolean chosen = kind == KktPreconditioner.MATCHING || kind.collective();
        Optional<Inverse> found = Optional.empty();
        if (chosen || kind == KktPreconditioner.AUTOMATIC) {
            found = SparseKkt.of(matrix)
                    .filter(SparseKkt::regularised)
                    .flatMap(kkt ->
                            chosen ? chosen(matrix, kkt, jacobian) : automatic(matrix, kkt, jacobian, manyOutliers));
        }
        InUse next = found.map(inverse -> inverse.symmetric() ? InUse.MATCHING : InUse.COLLECTIVE)
                .orElse(InUse.NONE);
        if (next == InUse.NONE && (chosen || inUse != InUse.NONE)) {
            jacobian.work().note(Safeguard.P2_APPROXIMATE);
        } else if (next == InUse.COLLECTIVE && inUse == InUse.MATCHING) {
            jacobian.work().note(Safeguard.KKT_MULTIGRID);
        }
        inUse = next;
        if (inUse != InUse.MATCHING) {
            matchings.clear();
        }
        if (inUse != InUse.COLLECTIVE) {
            collective = null;
            factors = null;
        }
        return found;
    }

    /**
     * Notes a solve, and tells whether it has failed and there is a better preconditioner to repeat it with. One is also taken
     * for later solves once slow ones have cost its price.
     */
    boolean mustRepeat(Inverse used, KktPoint point, Convergence solve) {
        boolean failed = !solve.reached() && !(solve.reduction() <= AMPLE);
        double perDigit = inUse == InUse.MATCHING ? MATCHING_PER_DIGIT : COLLECTIVE_PER_DIGIT;
        wasted += failed ? 0 : Math.max(0, solve.iterations() + perDigit * Math.log10(solve.reduction()));
        if (Double.isInfinite(used.price()) || !(failed || wasted > used.price())) {
            return false;
        }
        if (factors != null && factors.point() != point) {
            factors = null;
            return failed;
        }
        wasted = 0;
        if (inUse == InUse.MATCHING) {
            matchingFailed = true;
        } else if (mayFill(point)) {
            fill++;
            collective = null;
            factors = null;
        } else {
            collectiveFailed = true;
        }
        return failed;
    }

    /** Whether a preconditioner of the whole matrix has solved the last system. */
    boolean inUse() {
        return inUse != InUse.NONE;
    }

    /** Whether the Hessian's blocks are like mass matrices, and positive semidefinite together. */
    boolean showsConvex(KktMatrix matrix) {
        return SparseKkt.of(matrix)
                .filter(kkt -> Matching.observesControlled(kkt)
                        && matchings.matching(kkt).massLike()
                        && Convexity.seemsConvex(matrix, kkt))
                .isPresent();
    }

    /**
     * An approximate inverse of the Gauss-Newton reduced Hessian near this point, if that is convex and a multilevel cycle
     * has been made for it.
     */
    Optional<LinearOperator> convexInverse(KktPoint point) {
        if (factors == null || kind == KktPreconditioner.KKT_SCHWARZ) {
            return Optional.empty();
        }
        UnaryOperator<KktVector> action = factors.action();
        KktMatrix matrix = KktMatrix.gaussNewton(factors.point());
        double[] none = new double[point.multiplier().length];
        LinearOperator inverse = LinearOperator.symmetric(point.controls().values().length, (x, y) -> {
            double[] control =
                    action.apply(new KktVector(none, x, none, new double[0])).control();
            System.arraycopy(control, 0, y, 0, y.length);
        });
        return SparseKkt.of(matrix)
                .filter(kkt -> Convexity.seemsConvex(matrix, kkt))
                .map(kkt -> inverse);
    }

    private Optional<Inverse> chosen(KktMatrix matrix, SparseKkt kkt, JacobianSolver jacobian) {
        if (kind.collective()) {
            return factorable(kkt) ? Optional.of(collective(kkt.point())) : Optional.empty();
        }
        return Optional.of(new Inverse(
                matchings.inverse(matrix, kkt, matchings.matching(kkt), jacobian), true, Double.POSITIVE_INFINITY));
    }

    private Optional<Inverse> automatic(
            KktMatrix matrix, SparseKkt kkt, JacobianSolver jacobian, BooleanSupplier manyOutliers) {
        PreconditionerKind state = jacobian.preconditioner().kind();
        // The block kinds take a saddle point's Schur complement for a mass matrix, which a shift undoes.
        if (state == PreconditionerKind.BLOCK_DIAGONAL
                || state == PreconditionerKind.BLOCK_LU
                || kkt.point().comm().sum(kkt.jacobians().control().columns()) <= ControlSpace.FEW) {
            return Optional.empty();
        }
        // Where incomplete factors fail on the equations alone, they will not do better on the whole matrix.
        boolean mayFactor = !collectiveFailed
                && state == PreconditionerKind.MULTILEVEL
                && kkt.controlledThroughout()
                && kkt.observedWidely()
                && factorable(kkt)
                && CollectiveSchwarz.fitsInMemory(kkt, options);
        if (mayFactor && (inUse == InUse.COLLECTIVE || matchingFailed)) {
            return Optional.of(collective(kkt.point()));
        }
        if (!matchingFailed && Matching.observesControlled(kkt)) {
            Matching matching = matchings.matching(kkt);
            if (matching.massLike() && mayFactor && matching.dominance() > DOMINANT) {
                return Optional.of(collective(kkt.point()));
            }
            if (matching.massLike()) {
                return inUse == InUse.MATCHING || weak(kkt, matching, jacobian)
                        ? Optional.of(
                                new Inverse(matchings.inverse(matrix, kkt, matching, jacobian), true, REPLACEMENT))
                        : Optional.empty();
            }
        }
        return mayFactor && manyOutliers.getAsBoolean() ? Optional.of(collective(kkt.point())) : Optional.empty();
    }

    /** The multipliers serve as a probe that is smooth, and free of divergence where a constant would only raise a pressure. */
    private static boolean weak(SparseKkt kkt, Matching matching, JacobianSolver jacobian) {
        double[] probe = kkt.point().multiplier();
        double[] sizes = kkt.fields().largest(probe);
        double[] shifts = kkt.fields().largest(matching.shift());
        double[] responses =
                kkt.fields().largest(jacobian.approximate().times(Vectors.product(matching.shift(), probe)));
        return IntStream.range(0, sizes.length).anyMatch(f -> shifts[f] > 0 && responses[f] > WEAK * sizes[f]);
    }

    private static boolean factorable(SparseKkt kkt) {
        return kkt.fields().auxiliary() == 0 && kkt.longestControlColumn() <= LONGEST_COLUMN;
    }

    /** In three dimensions, a level of fill would triple the factors. */
    private boolean mayFill(KktPoint point) {
        return options.fill().isEmpty()
                && fill == 0
                && point.linearisation()
                                .assembled()
                                .orElseThrow()
                                .stateStructure()
                                .layout()
                                .width()
                        < 3;
    }

    /** The factors are those of the Gauss-Newton matrix, which is convex and changes less from step to step. */
    private Inverse collective(KktPoint point) {
        // A barrier's diagonal changes by orders of magnitude from one step to the next.
        if (factors == null
                || (factors.point() != point
                        && point.comm().sum(point.controls().weight()) > 0)) {
            factors = null;
            SparseKkt kkt = SparseKkt.of(KktMatrix.gaussNewton(point)).orElseThrow();
            if (collective == null || !collective.fits(kkt)) {
                collective = new CollectiveSchwarz(kkt, fill, options.overlap(), kind == KktPreconditioner.KKT_SCHWARZ);
            }
            factors = new Factors(collective.factor(kkt), point);
        }
        boolean replaceable =
                kind == KktPreconditioner.AUTOMATIC || (kind == KktPreconditioner.KKT_MULTIGRID && mayFill(point));
        return new Inverse(
                factors.action(),
                false,
                factors.point() != point ? SET_UP * (1 + fill) : replaceable ? REPLACEMENT : Double.POSITIVE_INFINITY);
    }
}
