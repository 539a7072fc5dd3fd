package org.costate.linalg;

/** An operator that adds knowledge to another, and leaves the arithmetic to it. */
public interface ForwardingOperator extends LinearOperator {
    LinearOperator action();

    @Override
    default int rows() {
        return action().rows();
    }

    @Override
    default int columns() {
        return action().columns();
    }

    @Override
    default void apply(double[] x, double[] y) {
        action().apply(x, y);
    }

    @Override
    default void applyTranspose(double[] x, double[] y) {
        action().applyTranspose(x, y);
    }
}
