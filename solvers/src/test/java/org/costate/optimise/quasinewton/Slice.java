package org.costate.optimise.quasinewton;

import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.krylov.Tridiagonal;
import org.costate.problem.Regularisation;

/** A rank's run of the inner nodes of the unit interval. Its operators gather the whole vector. */
public record Slice(Communicator comm, int nodes) {
    public int first() {
        return nodes * comm.rank() / comm.size();
    }

    public int size() {
        return nodes * (comm.rank() + 1) / comm.size() - first();
    }

    public double[] gather(double[] own) {
        return Arrays.stream(comm.allGather(own))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    public double[] own(double[] whole) {
        return Arrays.copyOfRange(whole, first(), first() + size());
    }

    public double[] random(long seed) {
        return own(new Random(seed).doubles(nodes, -1, 1).toArray());
    }

    public double[] constant(double value) {
        return IntStream.range(0, size()).mapToDouble(i -> value).toArray();
    }

    public LinearOperator symmetric(UnaryOperator<double[]> action) {
        return LinearOperator.symmetric(
                size(), (x, y) -> System.arraycopy(action.apply(gather(x)), first(), y, 0, y.length));
    }

    /** The stiffness matrix K of -u'' with zero ends. */
    public LinearOperator stiffness() {
        return symmetric(stiffness(1, new double[nodes])::times);
    }

    private Tridiagonal stiffness(double weight, double[] shift) {
        double[] coupling = new double[nodes];
        Arrays.fill(coupling, -weight * (nodes + 1));
        return new Tridiagonal(
                Arrays.stream(shift).map(value -> value - 2 * coupling[0]).toArray(), coupling);
    }

    /** The inverse of weight · K + diag(shift). */
    public LinearOperator stiffnessInverse(double weight, double[] shift) {
        return symmetric(stiffness(weight, gather(shift))::solve);
    }

    public static Regularisation regularisation(double[] entries) {
        return new Regularisation() {
            @Override
            public LinearOperator matrix() {
                return LinearOperator.diagonal(entries);
            }

            @Override
            public double[] diagonal() {
                return entries;
            }

            @Override
            public LinearOperator inverse(double[] shift, boolean[] free) {
                return LinearOperator.diagonal(IntStream.range(0, entries.length)
                        .mapToDouble(i -> free[i] ? 1 / (entries[i] + shift[i]) : 0)
                        .toArray());
            }
        };
    }
}
