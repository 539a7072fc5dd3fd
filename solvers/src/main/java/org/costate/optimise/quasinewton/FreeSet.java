package org.costate.optimise.quasinewton;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;

/** The controls that no bound holds. */
public record FreeSet(Communicator comm, boolean[] free) {
    public static FreeSet all(Communicator comm, int size) {
        boolean[] free = new boolean[size];
        Arrays.fill(free, true);
        return new FreeSet(comm, free);
    }

    /** The controls that this rank owns, free or not. */
    public int size() {
        return free.length;
    }

    /** The free controls of all ranks. */
    public long count() {
        int count = 0;
        for (boolean isFree : free) {
            count += isFree ? 1 : 0;
        }
        return Math.round(comm.sum(count));
    }

    /** A copy that is zero at the held controls. */
    public double[] restrict(double[] x) {
        double[] copy = x.clone();
        clearHeld(copy);
        return copy;
    }

    /** The symmetric operator with zeros in the rows and columns of the held controls. */
    public LinearOperator restrict(LinearOperator operator) {
        return LinearOperator.symmetric(size(), (x, y) -> {
            operator.apply(restrict(x), y);
            clearHeld(y);
        });
    }

    /** Repeatable Gaussian vectors on the free controls, with the given variances. */
    public Supplier<double[]> noise(double[] variances, long seed) {
        SplittableRandom random = new SplittableRandom(1_000_003 * seed + comm.rank());
        return () -> {
            double[] noise = new double[size()];
            Arrays.setAll(noise, i -> free[i] ? Math.sqrt(variances[i]) * random.nextGaussian() : 0);
            return noise;
        };
    }

    private void clearHeld(double[] x) {
        for (int i = 0; i < x.length; i++) {
            if (!free[i]) {
                x[i] = 0;
            }
        }
    }
}
