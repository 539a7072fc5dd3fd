package org.costate.kkt;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.costate.exchange.Exchange;
import org.costate.operator.LinearOperator;
import org.costate.operator.Vectors;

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
    public double[] joined(Exchange exchange) {
        double[] flat = new double[size()];
        joinInto(exchange, flat);
        return flat;
    }

    /** The inverse of {@link #joined}, for a vector of this one's shape. */
    public KktVector split(Exchange exchange, double[] flat) {
        int first = state.length;
        int second = first + control.length;
        int third = second + multiplier.length;
        return new KktVector(
                Arrays.copyOfRange(flat, 0, first),
                Arrays.copyOfRange(flat, first, second),
                Arrays.copyOfRange(flat, second, third),
                Vectors.scaled(Math.sqrt(exchange.size()), Arrays.copyOfRange(flat, third, flat.length)));
    }

    /** A symmetric map of vectors of this shape, as an operator on joined vectors. */
    public LinearOperator operator(Exchange exchange, UnaryOperator<KktVector> map) {
        return LinearOperator.symmetric(
                size(), (x, y) -> map.apply(split(exchange, x)).joinInto(exchange, y));
    }

    private int size() {
        return state.length + control.length + multiplier.length + constraint.length;
    }

    private void joinInto(Exchange exchange, double[] flat) {
        int at = 0;
        double[] shared = Vectors.scaled(1 / Math.sqrt(exchange.size()), constraint);
        for (double[] block : new double[][] {state, control, multiplier, shared}) {
            System.arraycopy(block, 0, flat, at, block.length);
            at += block.length;
        }
    }
}
