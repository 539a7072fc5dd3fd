package org.costate.linalg;

import java.util.function.BiConsumer;

/**
 * A linear map with its exact transpose. Matrices and preconditioners are both this. Applying one is collective, leaves
 * x unchanged and overwrites y, which must be another array. An operator belongs to one rank's thread.
 */
public interface LinearOperator {
    /** The entries of a result that this rank owns. */
    int rows();

    /** The entries of an argument that this rank owns. */
    int columns();

    void apply(double[] x, double[] y);

    void applyTranspose(double[] x, double[] y);

    default double[] times(double[] x) {
        double[] y = new double[rows()];
        apply(x, y);
        return y;
    }

    default double[] transposeTimes(double[] x) {
        double[] y = new double[columns()];
        applyTranspose(x, y);
        return y;
    }

    default LinearOperator transpose() {
        return of(columns(), rows(), this::applyTranspose, this::apply);
    }

    static LinearOperator of(
            int rows, int columns, BiConsumer<double[], double[]> forward, BiConsumer<double[], double[]> transposed) {
        return new LinearOperator() {
            @Override
            public int rows() {
                return rows;
            }

            @Override
            public int columns() {
                return columns;
            }

            @Override
            public void apply(double[] x, double[] y) {
                forward.accept(x, y);
            }

            @Override
            public void applyTranspose(double[] x, double[] y) {
                transposed.accept(x, y);
            }
        };
    }

    static LinearOperator symmetric(int size, BiConsumer<double[], double[]> action) {
        return of(size, size, action, action);
    }

    static LinearOperator identity(int size) {
        return symmetric(size, (x, y) -> System.arraycopy(x, 0, y, 0, size));
    }

    static LinearOperator diagonal(double[] entries) {
        return symmetric(entries.length, (x, y) -> Vectors.multiply(entries, x, y));
    }

    /** The product of this operator and another, which is applied first. */
    default LinearOperator after(LinearOperator first) {
        double[] between = new double[columns()];
        return of(
                rows(),
                first.columns(),
                (x, y) -> {
                    first.apply(x, between);
                    apply(between, y);
                },
                (x, y) -> {
                    applyTranspose(x, between);
                    first.applyTranspose(between, y);
                });
    }

    /** This operator plus a diagonal matrix. */
    default LinearOperator shifted(double[] diagonal) {
        if (Vectors.isZero(diagonal)) {
            return this;
        }
        BiConsumer<double[], double[]> shift = (x, y) -> Vectors.addProduct(y, diagonal, x);
        BiConsumer<double[], double[]> forward = this::apply;
        BiConsumer<double[], double[]> transposed = this::applyTranspose;
        return of(rows(), columns(), forward.andThen(shift), transposed.andThen(shift));
    }
}
