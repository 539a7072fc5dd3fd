package org.costate.optimise.lnks;

import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.nonlinear.Preconditioning;
import org.costate.nonlinear.StateInverse;
import org.costate.optimise.kkt.KktPoint;
import org.costate.optimise.quasinewton.FreeSet;
import org.costate.optimise.quasinewton.InverseHessian;
import org.costate.optimise.quasinewton.Pairs;
import org.costate.problem.Linearisation;
import org.costate.problem.Regularisation;
import org.costate.team.Settings;
import org.jspecify.annotations.Nullable;

/** The approximate inverses of the state Jacobian and of the reduced Hessian, carried from step to step. */
final class KktPreconditionerCache {
    /** A Lanczos product costs as much as a KKT iteration, and eigenvalues below this are too many to repay it. */
    private static final double OUTLIER = 6;

    /** Above this eigenvalue the regularisation is weak: a small move spoils a deflation, and a small residual a step. */
    private static final double STIFF = 1e3;

    /** A deflation that leaves an eigenvalue this large is cheaper to make again than to mend. */
    private static final double SPOILT = 100;

    private final Settings settings;
    private Preconditioning preconditioning;
    private StateInverse stateInverse;
    private Pairs pairs;
    private @Nullable InverseHessian deflated;
    private boolean stale = true;
    private int spent;

    KktPreconditionerCache(KktPoint point, Preconditioning preconditioning, Pairs pairs, Settings settings) {
        this.settings = settings;
        this.preconditioning = preconditioning;
        this.pairs = pairs;
        this.stateInverse = inverseAt(point);
    }

    /** Follows to a new point, with a new state preconditioner unless the old one is near enough. */
    void moveTo(KktPoint point) {
        spent += stateInverse.iterations();
        if (!preconditioning.serves(point.comm(), point.linearisation())) {
            preconditioning = Preconditioning.at(point.linearisation());
            stale = true;
        }
        stateInverse = inverseAt(point);
    }

    StateInverse stateInverse() {
        return stateInverse;
    }

    /** The last state preconditioner, whose applications are not counted. */
    LinearOperator statePreconditioner() {
        return preconditioning.operator();
    }

    /** The counted applications of state preconditioners so far. */
    int applications() {
        return spent + stateInverse.iterations();
    }

    Pairs pairs() {
        return pairs;
    }

    /** Drops what was learnt of the reduced Hessian. */
    void forget() {
        pairs = Pairs.NONE;
        deflated = null;
    }

    /** Adds a step in the controls and the change of the reduced gradient along it. */
    void learn(KktPoint point, double[] step, double[] change) {
        pairs = pairs.plus(point.comm(), step, change, settings.get(Settings.LBFGS_PAIRS));
    }

    /** A preconditioner for this reduced Hessian plus the barrier: deflation, or Frankel's iteration, under L-BFGS. */
    LinearOperator preconditioner(KktPoint point, LinearOperator reducedHessian) {
        LinearOperator hessian = reducedHessian.shifted(point.controls().curvature());
        if (frankel()) {
            return start(point, hessian).frankel(hessian).updated(withBarrier(point));
        }
        if (deflated != null && deflated.spread() > STIFF && deflated.largestLeft(hessian) > SPOILT) {
            forget();
        }
        if (deflated == null || stale || point.comm().sum(point.controls().weight()) > 0) {
            InverseHessian start = start(point, hessian);
            deflated = (deflated == null ? start : start.inherit(deflated))
                    .deflate(hessian, settings.get(Settings.MAX_KRYLOV_ITERATIONS), OUTLIER)
                    .inverse();
            stale = false;
        }
        return deflated.updated(withBarrier(point));
    }

    /**
     * The forcing term, tightened for the last {@link #preconditioner}. A relative residual η leaves an error of up to η√λ in
     * the energy norm, where λ is the largest eigenvalue beside the regularisation. Approximate state solves do excite it.
     */
    double tightened(double forcing) {
        double spread = deflated == null ? 1 : deflated.spread();
        return spread > STIFF ? Math.min(forcing, 1 / Math.sqrt(spread)) : forcing;
    }

    /** The L-BFGS inverse of a quasi-Newton step. The convex Hessian only sizes its start, unless that is Frankel's. */
    LinearOperator quasiNewton(KktPoint point, LinearOperator convexHessian) {
        LinearOperator hessian = convexHessian.shifted(point.controls().curvature());
        InverseHessian start = start(point, hessian);
        return frankel()
                ? start.frankel(hessian).updated(withBarrier(point))
                : point.barrierWeight() > 0 ? start.updated(withBarrier(point)) : start.scaledAndUpdated(pairs);
    }

    private boolean frankel() {
        return settings.get(Settings.LBFGS_START).equals("frankel");
    }

    private StateInverse inverseAt(KktPoint point) {
        return new StateInverse(point.comm(), point.linearisation().stateJacobian(), preconditioning.operator());
    }

    private Pairs withBarrier(KktPoint point) {
        LinearOperator barrier = LinearOperator.diagonal(point.controls().curvature());
        return new Pairs(pairs.list().stream()
                .map(pair -> new Pairs.Pair(
                        pair.number(), pair.step(), Vectors.plus(pair.change(), 1, barrier.times(pair.step()))))
                .toList());
    }

    private static InverseHessian start(KktPoint point, LinearOperator hessian) {
        boolean[] free = new boolean[hessian.rows()];
        for (int i = 0; i < free.length; i++) {
            free[i] = !point.controls().held(i);
        }
        Linearisation at = point.linearisation();
        return InverseHessian.of(
                new FreeSet(point.comm(), free),
                point.problem().controlSpace(),
                new WithBarrier(at.regularisation(), point.controls().curvature()),
                hessian);
    }

    private record WithBarrier(Regularisation own, double[] barrier) implements Regularisation {
        @Override
        public LinearOperator matrix() {
            return own.matrix().shifted(barrier);
        }

        @Override
        public double[] diagonal() {
            return Vectors.plus(own.diagonal(), 1, barrier);
        }

        @Override
        public LinearOperator inverse(double[] shift, boolean[] free) {
            return own.inverse(Vectors.plus(shift, 1, barrier), free);
        }
    }
}
