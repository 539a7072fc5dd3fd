package org.costate.optimise.quasinewton;

import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Lanczos;
import org.costate.linalg.krylov.Tridiagonal;
import org.costate.problem.ControlSpace;
import org.costate.problem.Regularisation;

/**
 * A symmetric positive definite approximation of the inverse reduced Hessian among the free controls, zero at the
 * others. It never changes, and every method is collective.
 *
 * <p>The reduced Hessian is the regularisation R plus a compact part. So R⁻¹ leaves a cluster at 1 and outliers, whose
 * number depends on the size of R and not on the mesh. Lanczos deflation removes them, and L-BFGS pairs correct the
 * result.
 */
public final class InverseHessian implements LinearOperator {
    /** Deflation ends when the rows of the Lanczos matrix, which follow the spectrum downwards, stay below this. */
    private static final double SMALL = 3;

    private static final int QUIET_ROWS = 3;
    private static final int FRANKEL_LANCZOS_STEPS = 12;

    private final FreeSet free;
    private final ShiftedRegularisation base;
    private final LinearOperator start;
    private final Deflation deflation;

    /**
     * What a Lanczos run gave.
     *
     * @param products those with the Hessian
     * @param negativeCurvature whether the run ended at a direction of negative curvature, keeping what came before it
     */
    public record Deflated(InverseHessian inverse, int products, boolean negativeCurvature) {}

    private InverseHessian(FreeSet free, ShiftedRegularisation base, LinearOperator start, Deflation deflation) {
        this.free = free;
        this.base = base;
        this.start = start;
        this.deflation = deflation;
    }

    /**
     * The inverse of the regularisation, which may be zero, singular or indefinite.
     *
     * @param hessian an approximate reduced Hessian, applied (a few times) only if some controls are unregularised
     */
    public static InverseHessian of(
            FreeSet free, ControlSpace space, Regularisation regularisation, LinearOperator hessian) {
        ShiftedRegularisation base = ShiftedRegularisation.of(free, regularisation, space, hessian);
        return new InverseHessian(free, base, base.inverse(), Deflation.NONE);
    }

    /** The inverse of the regularisation alone, on a subset of the free controls. */
    public InverseHessian within(FreeSet subset) {
        ShiftedRegularisation smaller = base.within(subset);
        return new InverseHessian(subset, smaller, smaller.inverse(), Deflation.NONE);
    }

    /** The diagonal of the shifted regularisation: a positive scale for each control. */
    public double[] startDiagonal() {
        return base.diagonal();
    }

    /** The shifted regularisation itself. */
    public LinearOperator startMatrix() {
        return base.matrix();
    }

    /** The Lanczos vectors held. */
    public int rank() {
        return deflation.rank();
    }

    /** About the largest eigenvalue that has been deflated, or 1. */
    public double spread() {
        return IntStream.range(0, rank())
                .mapToDouble(deflation.matrix()::rowSum)
                .reduce(1, Math::max);
    }

    /** About the largest eigenvalue that this preconditioner leaves in a Hessian, from two products. */
    public double largestLeft(LinearOperator hessian) {
        Tridiagonal matrix = lanczos(hessian).upTo(2).matrix();
        return IntStream.range(0, matrix.size()).mapToDouble(matrix::rowSum).reduce(0, Math::max);
    }

    /** Removes the outliers that this preconditioner leaves in a symmetric Hessian, as far as memory allows. */
    public Deflated deflate(LinearOperator hessian, int mostProducts) {
        return deflate(hessian, mostProducts, SMALL);
    }

    /** The same, leaving the eigenvalues below about {@code level}. */
    public Deflated deflate(LinearOperator hessian, int mostProducts, double level) {
        int most = Math.min(mostProducts, affordableRank() - rank());
        Lanczos run = lanczos(hessian);
        int useful = 0;
        int accepted = 0;
        boolean negative = false;
        while (run.steps() < most && !run.exhausted() && accepted - useful < QUIET_ROWS) {
            run.step();
            Tridiagonal matrix = run.matrix();
            double pivot = matrix.pivots(0)[accepted];
            double rounding = 1e-12 * matrix.rowSum(accepted);
            if (!(pivot > rounding)) {
                negative = pivot < -rounding;
                break;
            }
            accepted++;
            if (matrix.rowSum(accepted - 1) > level || pivot < 1 / SMALL / SMALL) {
                useful = accepted;
            }
        }
        Deflation more = useful == 0 ? deflation : deflation.plus(run, accepted);
        return new Deflated(new InverseHessian(free, base, start, more), run.steps(), negative);
    }

    /**
     * Takes over the outliers that another has deflated, on another free set or with another regularisation. It needs no
     * product with the Hessian.
     */
    public InverseHessian inherit(InverseHessian older) {
        if (older.rank() == 0) {
            return this;
        }
        LinearOperator regularisation = base.matrix();
        LinearOperator model = LinearOperator.symmetric(rows(), (x, y) -> {
            regularisation.apply(x, y);
            older.deflation.addToMatrix(free.comm(), x, y);
        });
        return deflate(model, older.rank() + QUIET_ROWS).inverse();
    }

    /**
     * Frankel's two-step iteration on the Hessian, preconditioned by this. Each application takes six products. It is
     * this very object if the Hessian shows negative curvature.
     */
    public InverseHessian frankel(LinearOperator hessian) {
        Tridiagonal matrix = lanczos(hessian).upTo(FRANKEL_LANCZOS_STEPS).matrix();
        if (matrix.size() == 0 || !matrix.positiveDefinite()) {
            return this;
        }
        return startingFrom(Frankel.inverse(free.restrict(hessian), this, matrix));
    }

    /** With a better positive definite inverse, such as multigrid, in place of everything so far. */
    public InverseHessian startingFrom(LinearOperator inverse) {
        return new InverseHessian(free, base, free.restrict(inverse), Deflation.NONE);
    }

    /** The L-BFGS update of this by the pairs. */
    public LinearOperator updated(Pairs pairs) {
        return new Lbfgs(free.comm(), pairs.restrictedTo(free)).update(this);
    }

    /**
     * The L-BFGS update of a multiple of this that fits the newest pair (Shanno and Phua, 1978). That suits a
     * quasi-Newton step without deflation, whose length matters.
     */
    public LinearOperator scaledAndUpdated(Pairs pairs) {
        Lbfgs lbfgs = new Lbfgs(free.comm(), pairs.restrictedTo(free));
        return lbfgs.update(scaled(lbfgs.scaleOf(this), this));
    }

    /** The L-BFGS approximation of the Hessian itself, from the regularisation scaled to fit the newest pair. */
    public LinearOperator secantMatrix(Pairs pairs) {
        Lbfgs lbfgs = new Lbfgs(free.comm(), pairs.restrictedTo(free));
        return lbfgs.updateMatrix(scaled(1 / lbfgs.scaleOf(base.inverse()), base.matrix()));
    }

    @Override
    public int rows() {
        return free.size();
    }

    @Override
    public int columns() {
        return free.size();
    }

    @Override
    public void apply(double[] x, double[] y) {
        start.apply(x, y);
        deflation.addToInverse(free.comm(), x, y);
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        apply(x, y);
    }

    private static LinearOperator scaled(double factor, LinearOperator operator) {
        return LinearOperator.symmetric(operator.rows(), (x, y) -> {
            operator.apply(x, y);
            Vectors.scale(y, factor);
        });
    }

    private Lanczos lanczos(LinearOperator hessian) {
        return new Lanczos(free.comm(), free.restrict(hessian), this, free.noise(base.diagonal(), 2L + rank()));
    }

    /** Two vectors for each unit of rank may fill a quarter of a rank's share of the heap. */
    private int affordableRank() {
        Communicator comm = free.comm();
        double bytes = comm.heapShare() / 4;
        return (int) comm.min(bytes / (2.0 * Double.BYTES * Math.max(1, rows())));
    }
}
