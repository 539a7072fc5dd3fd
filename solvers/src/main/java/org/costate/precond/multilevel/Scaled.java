package org.costate.precond.multilevel;

import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;

/** The product diag(left) M diag(right), for a square M. */
final class Scaled implements LinearOperator {
    private final double[] left;
    private final LinearOperator operator;
    private final double[] right;
    private final double[] work;

    Scaled(double[] left, LinearOperator operator, double[] right) {
        this.left = left;
        this.operator = operator;
        this.right = right;
        work = new double[left.length];
    }

    @Override
    public int rows() {
        return work.length;
    }

    @Override
    public int columns() {
        return work.length;
    }

    @Override
    public void apply(double[] x, double[] y) {
        Vectors.multiply(right, x, work);
        operator.apply(work, y);
        Vectors.multiply(left, y, y);
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        Vectors.multiply(left, x, work);
        operator.applyTranspose(work, y);
        Vectors.multiply(right, y, y);
    }
}
