package org.costate.form;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A scalar, a vector or a matrix of scalar expressions.
 *
 * @param shape no extent, one or two
 * @param entries row by row
 */
public record Tensor(List<Integer> shape, List<Scalar> entries) implements Value {
    static Tensor of(Scalar scalar) {
        return new Tensor(List.of(), List.of(scalar));
    }

    static Tensor vector(int length, IntFunction<Scalar> entry) {
        return new Tensor(
                List.of(length), IntStream.range(0, length).mapToObj(entry).toList());
    }

    static Tensor matrix(int rows, int columns, BiFunction<Integer, Integer, Scalar> entry) {
        return new Tensor(
                List.of(rows, columns),
                vector(rows * columns, k -> entry.apply(k / columns, k % columns))
                        .entries());
    }

    static Scalar sum(int count, IntFunction<Scalar> term) {
        return IntStream.range(0, count).mapToObj(term).reduce(Scalar.ZERO, Scalar::plus);
    }

    public int rank() {
        return shape.size();
    }

    /** The shape in words, for messages. */
    public String described() {
        return switch (rank()) {
            case 0 -> "a scalar";
            case 1 -> "a vector of " + rows();
            default -> "a " + rows() + "x" + columns() + " matrix";
        };
    }

    /** The first extent. */
    int rows() {
        return shape.get(0);
    }

    /** The last extent. */
    int columns() {
        return shape.get(rank() - 1);
    }

    Scalar get(int i) {
        return entries.get(i);
    }

    Scalar get(int i, int j) {
        return entries.get(i * columns() + j);
    }

    /** The one entry of a scalar, where {@code role} names what needs it. */
    Scalar scalar(String role) {
        if (rank() != 0) {
            throw new Mistake(role + " must be a scalar, but is " + described()
                    + "; take a component, or use dot(a, b) or inner(a, b)");
        }
        return get(0);
    }

    Tensor map(UnaryOperator<Scalar> function) {
        return new Tensor(shape, entries.stream().map(function).toList());
    }

    /** Entry by entry, where {@code operation} names what needs equal shapes. */
    Tensor combine(String operation, Tensor other, BinaryOperator<Scalar> function) {
        if (!shape.equals(other.shape)) {
            throw mismatch(operation + " needs equal shapes", other);
        }
        return new Tensor(
                shape,
                vector(entries.size(), i -> function.apply(get(i), other.get(i)))
                        .entries());
    }

    Mistake mismatch(String need, Tensor other) {
        return new Mistake(need + ", but has " + described() + " and " + other.described());
    }

    Mistake unfit(String need) {
        return new Mistake(need + ", but has " + described());
    }
}
