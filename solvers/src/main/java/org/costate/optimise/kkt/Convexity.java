package org.costate.optimise.kkt;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Lanczos;
import org.costate.problem.Hessian;

/** Looks for negative curvature among all states and controls, whether they satisfy the equations or not. */
public final class Convexity {
    /** Beside its diagonal a mass matrix has a spectrum that no mesh widens, which this many Lanczos steps explore. */
    private static final int STEPS = 12;

    /** An eigenvalue this small beside the diagonal is a zero with rounding. */
    private static final double FLAT = 1e-10;

    private Convexity() {}

    /**
     * Collective: whether the Hessian with its barrier seems positive semidefinite. For blocks like mass matrices that
     * settles it. Beside a Laplacian, smooth directions hide from the Lanczos process, so only a few of them are tried.
     */
    public static boolean seemsConvex(KktMatrix matrix, SparseKkt kkt) {
        KktPoint point = matrix.point();
        Communicator comm = point.comm();
        double[] none = new double[0];
        double[] barrier = point.controls().curvature();
        KktVector shape = new KktVector(
                kkt.padded(kkt.hessian().stateState().diagonal()),
                Vectors.plus(kkt.hessian().controlControl().diagonal(), 1, barrier),
                none,
                none);
        Hessian blocks = matrix.hessian();
        LinearOperator hessian = shape.operator(comm, x -> {
            double[] state = blocks.stateState().times(x.state());
            double[] control = blocks.controlControl().shifted(barrier).times(x.control());
            Vectors.add(state, 1, blocks.stateControl().times(x.control()));
            Vectors.add(control, 1, blocks.stateControl().transposeTimes(x.state()));
            return new KktVector(state, control, none, none);
        });
        double[] diagonal = shape.joined(comm);
        SplittableRandom random = new SplittableRandom(comm.rank());
        double[] bare = Arrays.stream(diagonal)
                .map(d -> d > 0 ? 0 : random.nextDouble(1, 2))
                .toArray();
        // A semidefinite matrix has no entry at all in a column whose diagonal is not positive.
        if (Vectors.norm(comm, hessian.times(bare)) != 0) {
            return false;
        }
        LinearOperator lifted = hessian.shifted(Vectors.scaled(FLAT, diagonal));
        double[] noControl = new double[barrier.length];
        double[] state = point.linearisation().state();
        for (double[] smooth : List.of(state, point.multiplier(), Vectors.constant(state.length, 1))) {
            double[] x = new KktVector(smooth, noControl, none, none).joined(comm);
            if (!(Vectors.dot(comm, x, lifted.times(x)) >= 0)) {
                return false;
            }
        }
        LinearOperator jacobi = LinearOperator.diagonal(
                Arrays.stream(diagonal).map(d -> d > 0 ? 1 / d : 0).toArray());
        Supplier<double[]> starts = () -> Arrays.stream(diagonal)
                .map(d -> Math.sqrt(d) * random.nextDouble(-1, 1))
                .toArray();
        return new Lanczos(comm, lifted, jacobi, starts).matrixAfter(STEPS).positiveDefinite();
    }
}
