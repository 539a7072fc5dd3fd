package org.costate.optimise.kkt;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;

/**
 * A step in (u, d, λ, μ), or a residual whose blocks belong to the adjoint equations, the control gradient, the
 * equations and the constraints. The last block is the same on every rank.
 */
public record KktVector(double[] state, double[] control, double[] multiplier, double[] constraint) {
    public KktVector scaled(double factor) {
        return new KktVector(
                Vectors.scaled(factor, state),
                Vectors.scaled(factor, control),
                Vectors.scaled(factor, multiplier),
                Vectors.scaled(factor, constraint));
    }

    /** One array. Each rank carries the last block over the root of their number, so inner products count it once. */
    public double[] joined(Communicator comm) {
        double[] flat = new double[size()];
        joinInto(comm, flat);
        return flat;
    }

    /** The inverse of {@link #joined}, for a vector of this one's shape. */
    public KktVector split(Communicator comm, double[] flat) {
        int first = state.length;
        int second = first + control.length;
        int third = second + multiplier.length;
        return new KktVector(
                Arrays.copyOfRange(flat, 0, first),
                Arrays.copyOfRange(flat, first, second),
                Arrays.copyOfRange(flat, second, third),
                Vectors.scaled(Math.sqrt(comm.size()), Arrays.copyOfRange(flat, third, flat.length)));
    }

    /** A symmetric map of vectors of this shape, as an operator on joined vectors. */
    public LinearOperator operator(Communicator comm, UnaryOperator<KktVector> map) {
        return LinearOperator.symmetric(
                size(), (x, y) -> map.apply(split(comm, x)).joinInto(comm, y));
    }

    private int size() {
        return state.length + control.length + multiplier.length + constraint.length;
    }

    private void joinInto(Communicator comm, double[] flat) {
        int at = 0;
        double[] shared = Vectors.scaled(1 / Math.sqrt(comm.size()), constraint);
        for (double[] block : new double[][] {state, control, multiplier, shared}) {
            System.arraycopy(block, 0, flat, at, block.length);
            at += block.length;
        }
    }
}
